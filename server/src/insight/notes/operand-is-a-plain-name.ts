/** A variable is the operand of `#` or `##`, which run long before it has a value. */
import { PartKind } from '../../preprocessor/expansion/macro';
import { originOf } from '../../preprocessor/expansion/origin';
import { TokenKind } from '../../preprocessor/lexing/token';
import { isParameterOf } from '../calls/passage';
import { declaredTypeAt } from '../syntax/declarations';
import { variableAbove } from '../syntax/variables';
import { words } from '../syntax/words';
import { sourceOf } from './groups';
import type { Note } from './note';
import type { Operand } from './operands';
import type { Scene } from './scene';

const FUNCTION_NAMES = words('__func__ __FUNCTION__ __PRETTY_FUNCTION__');
const MOST_LOOKUPS = 4;

export function operandIsAPlainName(scene: Scene, operands: readonly Operand[]): Note[] {
  const { passage, span, code } = scene;
  const notes: Note[] = [];
  const tried = new Set<string>();
  for (const { operator, tokens, part, usedBothWays } of operands) {
    const [name] = tokens;
    if (tokens.length !== 1 || name.kind !== TokenKind.Identifier || !scene.isUsers(name) || tried.has(name.text))
      continue;
    const use = `${operator} ${operator === '#' ? 'quotes' : 'pastes'} its name, never its value`;
    if (FUNCTION_NAMES.has(name.text)) {
      notes.push({ code: 'operand-is-a-plain-name', message: `${name.text} is a variable and no macro, so ${use}.` });
      continue;
    }
    const isPassed = part.kind === PartKind.Parameter && originOf(sourceOf(name))?.kind !== 'paste';
    if (!isPassed || isParameterOf(passage.definition, name) || tried.size >= MOST_LOOKUPS) continue;
    // A result that uses the variable as well takes its name on purpose.
    const isUsed = code.tokens.some((token, index) => token.isCopyOf(name) && declaredTypeAt(code, index) < 0);
    if (usedBothWays || isUsed) continue;
    tried.add(name.text);
    if (!variableAbove(passage.inclusion, name.text, span.start)) continue;
    const remedy = operator === '#' ? 'Format it at run time, as with snprintf.' : 'To choose by value, use an array.';
    const message = `${name.text} is a variable, and macros expand before the program runs, so ${use}. ${remedy}`;
    notes.push({ code: 'operand-is-a-plain-name', message });
  }
  return notes;
}
