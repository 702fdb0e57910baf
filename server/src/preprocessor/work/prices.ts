/**
 * What the expander's actions cost, in units of one token moved. Whatever can be repeated has a price near to its time,
 * so that the work limit stops any input about as soon as it would stop a real library.
 */

/** A call, besides its tokens. */
export const CALL_WORK = 6;
export const NEW_TOKEN_WORK = 4;
/** A token that is lexed and kept. */
export const LEXING_WORK = 32;
/** A call, a parameter or a `__VA_OPT__` that gives no token. */
export const EMPTY_WORK = 8;
/** An error's message. */
export const PROBLEM_WORK = 64;
/** Each argument of a call that is put back as it was written. */
export const REJECTED_ARGUMENT_WORK = 16;
/** Each character of a literal under `#`. */
export const ESCAPING_WORK = 8;
/** And each backslash that the literal gains. */
export const BACKSLASH_WORK = 32;

const BUILTIN_WORK = 200;
/** One with an operand may ask the compiler, or begin a new stretch. */
const OPERATOR_WORK = 1000;
const FILE_SEARCH_WORK = 4000;

/** The length of its replacement counts, since a file's name may be long, and a pragma's text is lexed. */
export function builtinWork(
  { name, functionLike }: { readonly name: string; readonly functionLike: boolean },
  replacement: readonly { readonly text: string }[],
): number {
  const length = replacement.reduce((sum, { text }) => sum + text.length, 0);
  if (!functionLike) return BUILTIN_WORK + length;
  return /^__has_(?:include|embed)/.test(name) ? FILE_SEARCH_WORK : OPERATOR_WORK + length * (LEXING_WORK >> 2);
}
