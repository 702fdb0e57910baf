/** Pieces of Oniguruma patterns, and the short forms of TextMate rules, that the grammars share. */
export const re = String.raw;

export const PREFIX = re`(?:u8|[uUL])?R`;
/** Not in the middle of a name or of a number. */
export const TOKEN_START = re`(?<![\w$])(?<!\d\.)`;
export const DELIMITER = re`[!-'*-\[\]-~]{0,16}`;
/** Too long, or with a character that is not allowed. */
export const BAD_DELIMITER = re`[^\s()"]+`;
export const AFTER_QUOTE = re`(?:${DELIMITER}|${BAD_DELIMITER})\(`;
export const OPENER = `${TOKEN_START}${PREFIX}"${AFTER_QUOTE}`;
/** A body is entered by an empty match after its `{`, which an injection must not win over. */
export const NOT_BEFORE_BODY = re`(?:\G|(?<!\{))`;
export const NEVER = '(?!)';

export const include = (...names) => names.map((name) => ({ include: name }));

/** Numbers the captures from 1. A string is a scope, and an array is the rules to tokenize the capture with. */
export function captures(...groups) {
  const rule = (group) =>
    typeof group === 'string' ? { name: group } : Array.isArray(group) ? { patterns: group } : group;
  return Object.fromEntries(groups.flatMap((group, index) => (group ? [[index + 1, rule(group)]] : [])));
}

/**
 * An injection's patterns are tried before every token, at every position that Oniguruma cannot rule out by searching
 * for a fixed text. So each must consume one, or start with this, which gives it `R"` to search for. `start` is a cheap
 * test for lines that do have that; it is negated twice so that its own text is not chosen for the search.
 */
export const beforeOpener = (start) => `(?!(?!${start}))(?=.*R")`;
