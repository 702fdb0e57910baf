/** Most calls need none of substitution's rules for placemarkers, white space and failed pastes. This file tells which. */
import type { Tokens } from '../lexing/token';
import type { Call } from './call';
import { type Part, PartKind } from './macro';
import { joinsAsWord } from './operators';

/** What a parameter stands for at one place in the body. */
export function argumentFor({ expanded, arguments: written }: Call, { parameter, unexpanded }: Part): Tokens {
  return (unexpanded || expanded === undefined ? undefined : expanded[parameter]) ?? written[parameter];
}

/** How many tokens a call gives, if no argument is empty and its only operators are `##`s that join words. Else 0. */
export function plainSize(call: Call, parts: readonly Part[]): number {
  if (call.spaceAfter !== undefined) return 0;
  let size = 0;
  let left = parts[0].token;
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i];
    if (part.kind === PartKind.VaOpt || part.hash !== undefined) return 0;
    const operand = part.kind === PartKind.Literal ? undefined : argumentFor(call, part);
    const count = operand === undefined ? 1 : operand.length;
    if (count === 0) return 0;
    if (part.paste !== undefined && !joinsAsWord(left, operand === undefined ? part.token : operand[0])) return 0;
    size += part.paste === undefined ? count : count - 1;
    if (part.beforePaste) left = operand === undefined ? part.token : operand[count - 1];
  }
  return size;
}
