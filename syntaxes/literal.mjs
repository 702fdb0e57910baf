/** The grammar of one literal, from its delimiter to its closing quote. The injections decide where one starts. */
import { LANGUAGES } from './languages.mjs';
import { BAD_DELIMITER, DELIMITER, NEVER, captures, include, re } from './patterns.mjs';

export const LITERAL_SCOPE = 'macro-insight.raw-string';

const BEGIN = { name: 'punctuation.definition.string.begin' };
const END = { name: 'punctuation.definition.string.end' };

export const embeddedScope = (id) => `meta.embedded.block.${id}`;

export function literalGrammar() {
  const spellings = (language) => language.delimiters.flatMap((name) => [name, name.toUpperCase()]);
  return {
    scopeName: LITERAL_SCOPE,
    patterns: [
      ...LANGUAGES.flatMap((language) => spellings(language).map((name) => embeddingLiteral(name, language))),
      plainLiteral(DELIMITER, re`\)\1"`),
      // As in Clang, a literal with a bad delimiter ends at the next quote.
      plainLiteral(BAD_DELIMITER, '"', 'invalid.illegal.delimiter'),
    ],
    repository: Object.fromEntries(LANGUAGES.flatMap(sharedRules)),
  };
}

function plainLiteral(delimiter, closer, delimiterScope) {
  return {
    begin: re`\G(${delimiter})\(`,
    beginCaptures: { 0: BEGIN, ...captures(delimiterScope) },
    end: closer,
    endCaptures: { 0: END },
  };
}

/**
 * The embedded grammar never sees the closer, so nothing that it leaves open can swallow it: the lines before the
 * closer's are under a `while`, and the closer's line is cut short by a capture.
 */
function embeddingLiteral(name, language) {
  const delimiter = name.replace(/\W/g, '\\$&');
  const closer = re`\)${delimiter}"`;
  const beforeCloser = re`(?:\G|^)(?!.*${closer})`;
  const parenthesis = language.id ? captures(include(`#${ruleName(language, 'parenthesis')}`)) : {};
  return {
    begin: re`\G${delimiter}(\()`,
    beginCaptures: { 0: BEGIN, ...parenthesis },
    end: re`(\))${delimiter}"`,
    endCaptures: { 0: END, ...parenthesis },
    patterns: [
      { match: re`(?:\G|^)(.+?)(?=${closer})`, captures: captures(include(`#${ruleName(language, 'line')}`)) },
      { begin: beforeCloser, while: beforeCloser, ...embedded(language) },
    ],
  };
}

function sharedRules(language) {
  const line = { begin: '(?=.)', end: NEVER, ...embedded(language) };
  // `meta.embedded` makes the literal's own parentheses a pair to the editor. A bracket left open inside then ends at
  // the closer, and does not shift the colours of the bracket pairs after it.
  const parenthesis = { ...line, begin: '.', name: 'meta.embedded.parenthesis' };
  const rules = language.id ? { line, parenthesis } : { line };
  return Object.entries(rules).map(([part, rule]) => [ruleName(language, part), rule]);
}

/** VS Code drops a rule whose only patterns are in a missing grammar, which leaves a plain string. */
function embedded({ id, scope, rules }) {
  return {
    name: id ? `${embeddedScope(id)} ${scope}` : 'string.quoted.double.raw.regex',
    patterns: include(...(rules?.map((rule) => `${scope}#${rule}`) ?? [scope])),
  };
}

function ruleName({ delimiters }, part) {
  return `${delimiters[0]}-${part}`;
}
