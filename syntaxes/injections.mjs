/** The injections, which find the start of a literal in each of VS Code's five grammars. */
import { constructs, cudaDefine, enumerators, wordsBeforeFalseEnd } from './cpp-constructs.mjs';
import { LITERAL_SCOPE } from './literal.mjs';
import {
  DELIMITER,
  NOT_BEFORE_BODY,
  OPENER,
  AFTER_QUOTE,
  PREFIX,
  TOKEN_START,
  captures,
  include,
  beforeOpener,
  re,
} from './patterns.mjs';

const CPP_HOSTS = ['cpp', 'cuda-cpp'];
const HOSTS = ['c', 'objc', 'objcpp', ...CPP_HOSTS];
const IN_CODE = '-string -comment';

/** A host is a grammar's scope without its `source.`. */
export function injections() {
  return [
    ...HOSTS.map((host) => ({
      name: host,
      hosts: [host],
      selector: `L:source.${host} ${IN_CODE}`,
      patterns: code(host),
    })),
    ...CPP_HOSTS.map((host) => ({
      name: `${host}-enum`,
      hosts: [host],
      selector: `L:meta.body.enum -meta.enum.definition -meta.preprocessor.conditional ${IN_CODE}`,
      patterns: enumerators(host),
    })),
    ...CPP_HOSTS.map((host) => ({
      name: `${host}-template`,
      hosts: [host],
      selector: `L:source.${host} -meta.declaration.type.alias -meta.template.call ${IN_CODE}`,
      patterns: [wordsBeforeFalseEnd(host)],
    })),
    {
      name: 'disabled',
      hosts: ['c', 'objc', 'objcpp'],
      selector: 'comment.block.preprocessor -meta.string -string',
      patterns: disabledCode(),
    },
  ];
}

function code(host) {
  return [
    literal(host, `${host.startsWith('objc') ? '@?' : ''}${TOKEN_START}(${PREFIX})`),
    // In `"a"R"(b)"` the C++ grammar has already taken the prefix, as the first string's suffix.
    ...(host === 'cpp' ? [literal(host, '(?<="R|"[uUL]R|"u8R)')] : []),
    // Many built-in patterns start with the space before a name, and would take the prefix for that name.
    { match: beforeOpener(re`\s++\w{0,2}R"`) + re`${CPP_HOSTS.includes(host) ? NOT_BEFORE_BODY : ''}\s+(?=${OPENER})` },
    splicedPrefix(host),
    ...(host.endsWith('cpp') ? [lookAlike(host)] : []),
    ...(CPP_HOSTS.includes(host) ? constructs(host) : []),
    ...(host === 'cuda-cpp' ? [cudaDefine()] : []),
  ];
}

/** Only the prefix and the quote are matched here, so that the many patterns for the delimiters are not tried before every token. */
function literal(host, begin) {
  const suffix = host.endsWith('cpp') ? re`((?!${OPENER})[[:alpha:]_]\w*)?` : '';
  return {
    name: `string.quoted.double.raw.${host}`,
    begin: `${begin}"(?=${AFTER_QUOTE})`,
    beginCaptures: { 0: { name: `punctuation.definition.string.begin.${host}` }, ...captures(`meta.encoding.${host}`) },
    end: re`(?!\G)${suffix}`,
    endCaptures: captures(`keyword.other.suffix.literal.user-defined.string.${host}`),
    patterns: include(LITERAL_SCOPE),
  };
}

/** After `R\` only the next line tells a prefix from a name, so the prefix keeps a name's colour. */
function splicedPrefix(host) {
  return {
    begin: re`(?<=\bR|\b[uUL]R|\bu8R)(\\)\n`,
    beginCaptures: captures(`constant.character.escape.line-continuation.${host}`),
    end: re`^(?!"${AFTER_QUOTE})|(?<=["\w])`,
    patterns: [literal(host, '^')],
  };
}

/** Takes the end of a name such as `PRIxPTR"` or `U8R"`, which the built-in rules would take for a prefix. */
function lookAlike(host) {
  return {
    match: re`((?:(?<=[\w$])(?:[uUL]8?)?|[UL]8)R)(?=")`,
    captures: captures(host === 'cpp' ? include('source.cpp#unknown_variable') : undefined),
  };
}

/** Under `#if 0` a literal keeps the comment colour, but hides the directives inside it. */
function disabledCode() {
  return [
    { name: 'meta.string.raw', begin: re`${TOKEN_START}${PREFIX}"(${DELIMITER})\(`, end: re`\)\1"` },
    // The rest only step over text in which an opener does not count.
    { match: re`//.*|"(?:[^"\\\n]|\\.)*+"?|'(?:[^'\\\n]|\\.)*+'?|\b\d[\w'.]*` },
    {
      begin: re`/\*`,
      end: re`\*/|^(?=\s*#\s*(?:if|el|endif|pragma))`,
      patterns: [{ match: re`(?:(?!\*/).)+` }],
    },
  ];
}
