/** Most calls need none of substitution's rules for placemarkers, white space and failed pastes. This file tells which. */
import type { Token, Tokens } from '../lexing/token';
import type { Call } from './call';
import { type Part, PartKind, type Template } from './macro';
import { joinsAsWord } from './operators';

/** What a parameter stands for at one place in the body. */
export function argumentFor({ expanded, arguments: written }: Call, { parameter, unexpanded }: Part): Tokens {
  return (unexpanded || expanded === undefined ? undefined : expanded[parameter]) ?? written[parameter];
}

/** How many tokens a call gives, if no argument is empty and each `##` joins words. Else 0. */
export function plainSize(call: Call, { parts, holes }: Template): number {
  if (call.spaceAfter !== undefined) return 0;
  let size = parts.length;
  for (let i = 0; i < holes.length; i++) {
    const part = parts[holes[i]];
    const operand = part.kind === PartKind.Literal ? undefined : argumentFor(call, part);
    if (operand !== undefined) {
      if (operand.length === 0) return 0;
      size += operand.length - 1;
    }
    if (part.paste === undefined) continue;
    if (!joinsAsWord(lastOf(call, parts[holes[i] - 1]), operand === undefined ? part.token : operand[0])) return 0;
    size--;
  }
  return size;
}

function lastOf(call: Call, part: Part): Token {
  if (part.kind === PartKind.Literal) return part.token;
  const operand = argumentFor(call, part);
  return operand[operand.length - 1];
}
