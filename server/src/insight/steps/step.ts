import type { Call, Tokens } from '../../preprocessor/call';
import type { StepKind } from '../../protocol';

/** What one step does to the tokens of a call. */
export interface Change {
  readonly kind: StepKind;
  /** The tokens to the left of the change, which it leaves as they are. */
  readonly prefix: Tokens;
  readonly before: Tokens;
  readonly after: Tokens;
  readonly suffix: Tokens;
  readonly description: string;
  /** A paste that formed no token. */
  readonly failed: boolean;
}

/** A change within the whole expression. */
export interface Step extends Change {
  readonly index: number;
  readonly call: Call;
}

export function textAfter({ prefix, after, suffix }: Change): Tokens {
  return [...prefix, ...after, ...suffix];
}
