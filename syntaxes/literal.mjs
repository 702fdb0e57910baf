/** The grammar of one literal, from its delimiter to its closing quote. The injections decide where one starts. */
import { LANGUAGES } from './languages.mjs';
import { BAD_DELIMITER, DELIMITER, NEVER, captures, include, re } from './patterns.mjs';

export const LITERAL_SCOPE = 'macro-insight.raw-string';

const BEGIN = 'punctuation.definition.string.begin';
const END = 'punctuation.definition.string.end';

export const embeddedScope = (id) => `meta.embedded.block.${id}`;

export function literalGrammar() {
  const spellings = (language) => language.delimiters.flatMap((name) => [name, name.toUpperCase()]);
  return {
    scopeName: LITERAL_SCOPE,
    patterns: [
      ...LANGUAGES.flatMap((language) => spellings(language).map((name) => embeddingLiteral(name, language))),
      literal(re`(${DELIMITER})`, re`\)\1"`),
      // As in Clang, a literal with a bad delimiter ends at the next quote.
      literal(re`(${BAD_DELIMITER})`, '"', 'invalid.illegal.delimiter'),
    ],
  };
}

function literal(delimiter, closer, delimiterScope) {
  return {
    begin: re`\G${delimiter}\(`,
    beginCaptures: { 0: { name: BEGIN }, ...captures(delimiterScope) },
    end: closer,
    endCaptures: { 0: { name: END } },
  };
}

/**
 * The embedded grammar never sees the closer, so nothing that it leaves open can swallow it: the lines before the
 * closer's are under a `while`, and the closer's line is cut short by a capture.
 */
function embeddingLiteral(name, { id, scope, rules }) {
  const delimiter = name.replace(/\W/g, '\\$&');
  const closer = re`\)${delimiter}"`;
  const lineStart = re`(?:\G|^)`;
  // VS Code drops a rule whose only pattern is a missing grammar, which leaves a plain string.
  const embedded = {
    name: id ? `${embeddedScope(id)} ${scope}` : 'string.quoted.double.raw.regex',
    patterns: include(...(rules?.map((rule) => `${scope}#${rule}`) ?? [scope])),
  };
  return {
    ...literal(delimiter, closer),
    patterns: [
      { match: re`${lineStart}(.+?)(?=${closer})`, captures: captures([{ begin: '(?=.)', end: NEVER, ...embedded }]) },
      { begin: re`${lineStart}(?!.*${closer})`, while: re`${lineStart}(?!.*${closer})`, ...embedded },
    ],
  };
}
