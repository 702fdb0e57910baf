/** Go to Definition, for a macro's name. */
import type { Observer } from '../preprocessor/expansion/expander';
import { originOf } from '../preprocessor/expansion/origin';
import type { Token } from '../preprocessor/lexing/token';
import type { Directive } from '../preprocessor/scan/directive';
import type { Task } from '../preprocessor/work/task';
import { expand, replay } from './calls/expansion';
import { siteAt } from './calls/site';
import type { Subject } from './subject/subject';

const MOST_PASTED = 8;

/** The name in the `#define` that is in force at `offset`, then those of the macros that the call's own tokens are pasted into. */
export function* definitionsAt(subject: Subject, offset: number): Task<Token[]> {
  const site = yield* siteAt(subject, offset);
  const own = site?.macro?.directive;
  if (!site || !own) return [];
  const found = new Set<Directive>([own]);
  const anchors = [site.name.anchor, own];
  const observer: Observer = {
    follows: false,
    began: ({ name, macro: { directive } }) => {
      if (!directive || found.size > MOST_PASTED || originOf(name)?.kind !== 'paste') return;
      // A library pastes the names of its own helpers all the time; those are no answer to the question.
      const isMachinery = site.unit.inclusionsOf(directive.file).at(0)?.system && !isWhollyFrom(name, anchors);
      if (!isMachinery) found.add(directive);
    },
    replaced: () => {},
    passedOver: () => {},
  };
  if (!site.mention) yield* replay(yield* expand(site), { observer }).next();
  return [...found].filter(({ file }) => !file.path.startsWith('<')).map(({ nameToken }) => nameToken);
}

/** Whether every piece of a pasted token was written in one of these places. */
function isWhollyFrom(token: Token, anchors: readonly Token['anchor'][]): boolean {
  const pending = [token];
  for (let piece = pending.pop(); piece; piece = pending.pop()) {
    const origin = originOf(piece);
    if (origin?.kind === 'paste') pending.push(origin.left, origin.right);
    else if (!anchors.includes(piece.anchor)) return false;
  }
  return true;
}
