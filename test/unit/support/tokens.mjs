/** Splits a compiler's output, or ours, into tokens. It shares no code with the lexer under test. */
const TOKEN = new RegExp(
  [
    String.raw`(?<comment>\/\*[^]*?\*\/|\/\/.*|\\\r?\n)`,
    String.raw`(?:u8|[uUL])?R"(?<delimiter>[^\s()\\]{0,16})\([^]*?\)\k<delimiter>"`,
    String.raw`(?:u8|[uUL])?(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')`,
    String.raw`\.?\d(?:[eEpP][+-]|'\w|[\w.])*`,
    String.raw`(?:[\w$]|\\[uU]|[^\0-\x7f])+`,
    String.raw`%:%:|\.\.\.|<<=|>>=|<=>|->\*|\+\+|--|->|<<|>>|&&|\|\||##|::|\.\*|[-+*/%&|^<>=!]=|\S`,
  ].join('|'),
  'g',
);

export function tokensOf(text) {
  return [...text.matchAll(TOKEN)].filter((match) => !match.groups.comment).map((match) => match[0]);
}
