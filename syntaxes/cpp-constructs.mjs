/**
 * The C++ and CUDA grammars match some constructs with one pattern, which starts before the literal and reads its
 * text as code. These rules match such a construct first, only where it holds a raw string, and give it the same scopes.
 */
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

const NAME = re`(?<![\w$])[[:alpha:]_]\w*+`;
const QUOTED = re`"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'`;

// These three are calls of groups in DEFINITIONS, which ends the pattern so that its own captures count from 1.
/** A whole literal on one line. */
const RAW = re`\g<raw>`;
/** Template arguments on one line. */
const ARGUMENTS = re`\g<arguments>`;
/** A literal that the built-in patterns can pass as an ordinary string: it is on one line, and has no quote inside. */
const HARMLESS = re`\g<harmless>`;
const DEFINITIONS = [
  re`(?<raw>${TOKEN_START}${PREFIX}"(?<delimiter>${DELIMITER})\((?>.*?\)\k<delimiter>")){0}`,
  re`(?<arguments><(?:${RAW}|${QUOTED}|${ARGUMENTS}|[^<>"';])*+>){0}`,
  re`(?<harmless>${PREFIX}"(?<word>[^\s()"]*)\([^"]*\)\k<word>"){0}`,
].join('');

const MISREAD = re`(?=${OPENER})(?!${HARMLESS})`;
/** From a `<` to a place among the arguments that it opens. */
const INTO_ARGUMENTS = re`<(?!<)(?>${RAW}|${QUOTED}|<[^<>"]*>|(?!${OPENER})[^>"';])*?`;
const MISREAD_ARGUMENTS = re`(?=${INTO_ARGUMENTS}${MISREAD})${ARGUMENTS}\s*`;
/** Captures a name and its misread arguments. */
const TEMPLATE = re`(${NAME})\s*(${MISREAD_ARGUMENTS})`;
const TEMPLATE_START = beforeOpener(re`${NAME}\s*+<(?!<)`) + NOT_BEFORE_BODY;

/** `host` is `cpp` or `cuda-cpp`, here and below. */
export function constructs(host) {
  return [templateCall(host), templateScope(host), typeAlias(host), lambda(host)];
}

const builtIn = (host, ...rules) => include(...rules.map((rule) => `source.${host}#${rule}`));
const qualifiedType = (host) => `meta.qualified${host === 'cpp' ? '-' : '_'}type.${host}`;
const scopeOperator = (host) =>
  `punctuation.separator.namespace.access.${host} punctuation.separator.scope-resolution.${host}`;

/** The rule for a capture that holds template arguments. */
function templateArguments(host) {
  const name = `meta.template.call.${host}`;
  const nestedType = {
    name: qualifiedType(host),
    match: re`\s*${TEMPLATE}(?![:(])${DEFINITIONS}`,
    captures: captures(`entity.name.type.${host}`, builtIn(host, 'template_call_range')),
  };
  const bracket = (side) => `punctuation.section.angle-brackets.${side}.template.call.${host}`;
  const patterns = [nestedType, ...builtIn(host, 'template_call_context')];
  return { name, patterns: [{ name, ...between('<', '>', bracket), patterns }] };
}

function between(opener, closer, scopeOfSide) {
  return {
    begin: `(${opener})`,
    beginCaptures: captures(scopeOfSide('begin')),
    end: `(${closer})`,
    endCaptures: captures(scopeOfSide('end')),
  };
}

function templateCall(host) {
  const bracket = (side) => `punctuation.section.arguments.${side}.bracket.round.function.call.${host}`;
  return {
    begin: re`${TEMPLATE_START}(?!\w+_cast\b|(?:template|operator)\b)${TEMPLATE}(\()${DEFINITIONS}`,
    beginCaptures: captures(`entity.name.function.call.${host}`, templateArguments(host), bracket('begin')),
    end: re`(\))`,
    endCaptures: captures(bracket('end')),
    patterns: builtIn(host, 'evaluation_context'),
  };
}

function templateScope(host) {
  return {
    match: `${TEMPLATE_START}${TEMPLATE}(::)${DEFINITIONS}`,
    captures: captures(`entity.name.scope-resolution.${host}`, templateArguments(host), scopeOperator(host)),
  };
}

/**
 * To the built-in patterns, the arguments of `T<R"("a">(b))">` end inside the literal, and a call or a declaration follows.
 * This takes the words before such arguments one at a time, so that none of those patterns starts.
 */
export function wordsBeforeFalseEnd(host) {
  const text = re`(?:(?!\)\k<ending>").)`;
  const falseEnd = re`${PREFIX}"(?<ending>${DELIMITER})\((?>${text}*?")${text}*?>[\s*&]*(?:[({]|::|[\w:]+\s*\()`;
  const words = re`(?:[\w\s*&]|::)++`;
  const word = re`(?<![^:]:)\s+|::|(?!(?:template|typedef|requires|\w+_cast)\b)${NAME}(?:::)?`;
  const template = re`(?=${words}${INTO_ARGUMENTS}${TOKEN_START}${falseEnd})`;
  return {
    match: re`${beforeOpener(`${words}<`)}${NOT_BEFORE_BODY}(?=(${word}))${template}\k<1>${DEFINITIONS}`,
    captures: captures(builtIn(host, 'evaluation_context')),
  };
}

function typeAlias(host) {
  const typeName = `entity.name.type.${host}`;
  const templateType = {
    contentName: qualifiedType(host),
    begin: re`\s*(?=(?:::)?(?:\w+::)*\w+\s*<)`,
    end: re`(?![\w:<])`,
    patterns: [
      { match: re`(${NAME})?(::)`, captures: captures(`entity.name.scope-resolution.${host}`, scopeOperator(host)) },
      { match: NAME, name: typeName },
      ...builtIn(host, 'template_call_range'),
    ],
  };
  return {
    name: `meta.declaration.type.alias.${host}`,
    begin:
      beforeOpener('using') +
      re`\b(using)\s+(${NAME})\s*(=)(?=(?>${RAW}|${QUOTED}|(?!${OPENER})[^;"'])*?${MISREAD})${DEFINITIONS}`,
    beginCaptures: captures(
      `keyword.other.using.directive.${host}`,
      host === 'cpp' ? typeName : `${qualifiedType(host)} ${typeName}`,
      `keyword.operator.assignment.${host}`,
    ),
    end: '(;)|$',
    endCaptures: captures(`punctuation.terminator.statement.${host}`),
    patterns: [
      { match: re`\btypename\b`, name: `keyword.other.typename.${host}` },
      { match: re`\b(?:const|volatile)\b`, name: `storage.modifier.specifier.$0.${host}` },
      { match: re`\*`, name: `storage.modifier.pointer.${host}` },
      { match: '&', name: `storage.modifier.reference.${host}` },
      templateType,
      ...builtIn(host, 'comments'),
      {
        name: `meta.declaration.type.alias.value.unknown.${host}`,
        begin: re`(?=\S)`,
        end: '(?=;)|$',
        patterns: builtIn(host, 'evaluation_context'),
      },
    ],
  };
}

function lambda(host) {
  const part = (name, opener, closer, punctuation, patterns) => ({
    name: `meta.function.definition.${name}.lambda.${host}`,
    ...between(opener, closer, (side) => `${punctuation(side)}.lambda.${host}`),
    patterns,
  });
  const captureList = {
    contentName: `meta.lambda.capture.${host}`,
    begin: re`\G`,
    end: re`(\])`,
    endCaptures: captures(`punctuation.definition.capture.end.lambda.${host}`),
    patterns: [
      ...builtIn(host, 'the_this_keyword'),
      {
        match: re`(${NAME})\s*(?:(?=\])|(,)|(=))`,
        captures: captures(
          `variable.parameter.capture.${host}`,
          `punctuation.separator.delimiter.comma.${host}`,
          `keyword.operator.assignment.${host}`,
        ),
      },
      ...builtIn(host, 'evaluation_context'),
    ],
  };
  const afterNoOperand = re`(?:(?<=\S|^)(?<![\w\])\[*&">])|(?<=\Wreturn|^return))`;
  return {
    begin:
      beforeOpener(re`\s*+\[`) +
      re`${afterNoOperand}\s*(\[)(?=(?>[^\[\]"]*?\w\s*[=({])(?:${QUOTED}|[^\[\]"'])*?${OPENER})`,
    beginCaptures: captures(`punctuation.definition.capture.begin.lambda.${host}`),
    end: '(?<=[;}])',
    patterns: [
      captureList,
      part(
        'parameters',
        re`\(`,
        re`\)`,
        (side) => `punctuation.definition.parameters.${side}`,
        builtIn(host, 'function_parameter_context'),
      ),
      { match: re`\b(?:constexpr|consteval|mutable)\b`, name: `storage.modifier.lambda.$0.${host}` },
      {
        match: '(->)([^{]*)',
        captures: captures(`punctuation.definition.lambda.return-type.${host}`, [
          { match: host === 'cpp' ? re`\S+` : '.+', name: `storage.type.return-type.lambda.${host}` },
        ]),
      },
      part(
        'body',
        re`\{`,
        re`\}`,
        (side) => `punctuation.section.block.${side}.bracket.curly`,
        host === 'cpp' ? builtIn(host, 'function_body_context') : include(`source.${host}`),
      ),
    ],
  };
}

/** The built-in pattern ends an enumerator at the first comma, brace, comment or line end, even inside a literal. */
export function enumerators(host) {
  const stop = re`[,;}\n]|/[/*]`;
  const head = re`(${NAME})\s*(=)\s*(?=(?:(?!${stop}).)*?${OPENER})`;
  const terminator = re`(?:([,;])|(?=${stop}))`;
  const name = `meta.enum.definition.${host}`;
  const headScopes = [`variable.other.enummember.${host}`, `keyword.operator.assignment.${host}`];
  const value = builtIn(host, 'evaluation_context');
  const punctuation = builtIn(host, 'comma', 'semicolon');
  return [
    {
      name,
      match: re`${head}((?:${RAW}|(?!${stop}|${OPENER}).)++)${terminator}${DEFINITIONS}`,
      captures: captures(...headScopes, value, punctuation),
    },
    {
      name,
      begin: head,
      beginCaptures: captures(...headScopes),
      end: terminator,
      endCaptures: captures(punctuation),
      patterns: value,
    },
    // On an enumerator's later lines the built-in grammar knows no strings, so the end of "a R" would pass for an opener.
    { match: re`"(?:[^"\\]|\\.)*?${PREFIX}"(?=${AFTER_QUOTE})` },
  ];
}

/** CUDA takes a `#define` with no backslash for one line. This hands it to the rule for several lines. */
export function cudaDefine() {
  return {
    begin: re`^(?!\G)${beforeOpener(re`\s*#define\b`)}`,
    end: re`(?!\G)`,
    patterns: builtIn('cuda-cpp', 'macro'),
  };
}
