import type { Task } from '../../preprocessor/task';
import { enclosureAt } from '../calls/enclosure';
import { type Expansion, isCall } from '../calls/expansion';
import type { Note } from './note';

export function* notCalled(expansion: Expansion): Task<Note[]> {
  const { site } = expansion;
  const { macro, name } = site;
  if (!macro?.functionLike || site.mention || name.painted || isCall(expansion)) return [];
  const enclosure = yield* enclosureAt(site, name.offset);
  const outcome = enclosure?.called
    ? `It is passed to ${enclosure.innermost.text}, which calls it.`
    : `Write ${macro.signature} to expand it.`;
  return [
    { code: 'not-called', message: `${macro.name} is a function-like macro, and no ( follows it here. ${outcome}` },
  ];
}
