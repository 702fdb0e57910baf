import type { Token } from '../lexing/token';
import type { Call } from './call';
import type { BasicProblem } from './problem-code';

/** Something that a compiler would reject, or a limit that was reached. */
export interface Problem extends BasicProblem {
  /** The call that went wrong. */
  readonly call?: Call;
  /** For `invalid-paste`: the two tokens, and the index of its step. */
  readonly operands?: readonly [Token, Token];
  readonly step?: number;
}
