import type { Tokens } from '../../preprocessor/lexing/token';

/** Tokens that could stand in place of a call. */
export interface Candidate {
  readonly tokens: Tokens;
  /** The end of the text that they replace. */
  readonly end: number;
}
