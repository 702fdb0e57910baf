/** The injections, which find the start of a literal in each of VS Code's five grammars. */
import { constructs, cudaDefine, enumerators } from './cpp-constructs.mjs';
import { LITERAL_SCOPE } from './literal.mjs';
import {
  DELIMITER,
  OPENER,
  OPENING_QUOTE,
  PREFIX,
  TOKEN_START,
  captures,
  include,
  onLinesWithOpener,
  re,
} from './patterns.mjs';

const CPP_HOSTS = ['cpp', 'cuda-cpp'];
const HOSTS = ['c', 'objc', 'objcpp', ...CPP_HOSTS];
const IN_CODE = '-string -comment';
/** In `"a"R"(b)"` the C++ grammar has already taken the prefix, as the first string's suffix. */
const AFTER_SUFFIX = `(?=${OPENING_QUOTE})(?<="R|"[uUL]R|"u8R)`;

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
    literal(host),
    // Many built-in patterns start with the space before a name, and would take the prefix for that name.
    { match: onLinesWithOpener(re`\s+(?=${OPENER})`) },
    splicedPrefix(host),
    ...(host.endsWith('cpp') ? [lookAlike(host)] : []),
    ...(CPP_HOSTS.includes(host) ? constructs(host) : []),
    ...(host === 'cuda-cpp' ? [cudaDefine()] : []),
  ];
}

/** One pattern stands in front of the many for the delimiters, because it is tried before every token. */
function literal(host) {
  const hasSuffixes = host.endsWith('cpp');
  return {
    name: `string.quoted.double.raw.${host}`,
    begin: host === 'cpp' ? `(?=${OPENER})|${AFTER_SUFFIX}` : `${host.startsWith('objc') ? '@?' : ''}(?=${OPENER})`,
    beginCaptures: { 0: { name: `punctuation.definition.string.begin.${host}` } },
    end: re`(?!\G)` + (hasSuffixes ? re`((?!${OPENER})[[:alpha:]_]\w*)?` : ''),
    endCaptures: captures(`keyword.other.suffix.literal.user-defined.string.${host}`),
    patterns: include(LITERAL_SCOPE),
  };
}

/** After `R\` only the next line tells a prefix from a name, so the prefix keeps a name's colour. */
function splicedPrefix(host) {
  return {
    begin: re`(?<=\bR\\\n|\b[uUL]R\\\n|\bu8R\\\n)`,
    end: re`^(?!${OPENING_QUOTE})|(?<=")`,
    patterns: [
      { name: `string.quoted.double.raw.${host}`, begin: '^(?=")', end: re`(?!\G)`, patterns: include(LITERAL_SCOPE) },
    ],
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
