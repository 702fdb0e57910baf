import type { Token } from '../lexing/token';
import type { Call } from './call';
import type { Macro } from './macro';

/** How a token came to be. `body` and `argument`, and the `call` of the others, are set only while an observer follows tokens. */
export type Origin =
  | { readonly kind: 'body'; readonly call: Call; readonly from: Token }
  | {
      readonly kind: 'argument';
      readonly call: Call;
      readonly from: Token;
      readonly parameter: number;
      /** The parameter's name in the body: it tells two uses of one argument apart. */
      readonly use: Token;
    }
  | (OperatorOrigin & { readonly kind: 'paste'; readonly left: Token; readonly right: Token })
  | (OperatorOrigin & { readonly kind: 'stringify'; readonly operand: readonly Token[] })
  | (OperatorOrigin & { readonly kind: 'builtin'; readonly name: Token });

interface OperatorOrigin {
  readonly macro: Macro;
  readonly call: Call | undefined;
  /** The index of the step that made the token. */
  readonly step: number;
}

/** Nothing but expansion gives a token an origin. */
export function originOf(token: Token): Origin | undefined {
  return token.origin as Origin | undefined;
}

/** The tokens that `#` or `##` made a token from. */
export function operandsOf(token: Token): readonly Token[] {
  const origin = originOf(token);
  if (origin?.kind === 'paste') return [origin.left, origin.right];
  return origin?.kind === 'stringify' ? origin.operand : [];
}
