import type { Call } from './call';
import type { Token } from './token';

export type ProblemCode =
  | 'invalid-paste'
  | 'argument-count'
  | 'unterminated-call'
  | 'paste-at-edge'
  | 'hash-without-parameter'
  | 'invalid-definition'
  | 'unknown-directive'
  | 'invalid-directive'
  | 'invalid-condition'
  | 'unbalanced-conditional'
  | 'error-directive'
  | 'invalid-token'
  | 'missing-header'
  | 'limit';

/** Something that a compiler would reject, or a limit that was reached. */
export interface Problem {
  readonly code: ProblemCode;
  readonly message: string;
  /** The token to blame: for `invalid-paste`, the `##` in the definition. */
  readonly token: Token;
  /** The call that went wrong. */
  readonly call?: Call;
  /** For `invalid-paste`: the two tokens, and the index of its step. */
  readonly operands?: readonly [Token, Token];
  readonly step?: number;
}

/** Cuts source text short for use in a message. */
export function excerpt(text: string, length = 40): string {
  const line = text.slice(0, length + 1).replace(/[\r\n]/g, ' ');
  return line.length > length ? `${line.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…` : line;
}
