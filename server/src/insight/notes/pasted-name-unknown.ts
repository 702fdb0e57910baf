/** A pasted name is no macro, though one spelt nearly the same is. */
import { operandsOf, originOf } from '../../preprocessor/expansion/origin';
import type { Token } from '../../preprocessor/lexing/token';
import { variableAbove } from '../syntax/variables';
import { startsType } from '../syntax/words';
import { sourceOf } from './groups';
import { nearest } from './nearest';
import type { Note } from './note';
import type { Scene } from './scene';

/** Each costs a pass over the names of all macros. */
const MOST_NAMES = 2;
const SHORTEST_NAME = 4;
const SHORTEST_FOR_TWO_SLIPS = 10;

export function pastedNameUnknown(scene: Scene): Note[] {
  const { code, span, calls } = scene;
  const { unit, stretch, inclusion, definition } = scene.passage;
  // In a body, the pieces may be parameters.
  if (definition) return [];
  const pasted = new Map<string, number>();
  const declared = new Set<string>();
  code.tokens.forEach((token, index) => {
    if (originOf(sourceOf(token))?.kind !== 'paste' || !code.isName(index) || token.text.length < SHORTEST_NAME) return;
    if (code.isName(index - 1) || startsType(code.text(index - 1))) declared.add(token.text);
    else if (!unit.history.isDefined(token.name, stretch.sequence) && hasWrittenPiece(scene, token))
      pasted.set(token.text, index);
  });
  // A result that makes many names is a table of them, and looks nothing up.
  const names = [...pasted].filter(([name]) => !declared.has(name));
  if (names.length > MOST_NAMES * 4) return [];
  return names.slice(0, MOST_NAMES).flatMap(([name]) => {
    const slips = name.length < SHORTEST_FOR_TWO_SLIPS ? 1 : 2;
    const near = nearest(name, unit.history.namesAt(stretch.sequence), slips);
    const isMachinery = calls.some(({ macro }) => macro.name === near && macro.functionLike);
    if (!near || isMachinery || variableAbove(inclusion, name, span.start)) return [];
    return [{ code: 'pasted-name-unknown', message: `## made ${name}, which is no macro. Did you mean ${near}?` }];
  });
}

function hasWrittenPiece(scene: Scene, token: Token): boolean {
  const pieces = [token];
  for (const piece of pieces) {
    const source = sourceOf(piece);
    if (originOf(source)?.kind === 'paste') pieces.push(...operandsOf(source));
    else if (scene.isUsers(source)) return true;
    if (pieces.length > 200) break;
  }
  return false;
}
