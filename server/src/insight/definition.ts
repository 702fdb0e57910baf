import type { Directive } from '../preprocessor/directive';
import type { Observer } from '../preprocessor/expander';
import type { Task } from '../preprocessor/task';
import type { Token } from '../preprocessor/token';
import { expand, replay } from './calls/expansion';
import { siteAt } from './calls/site';
import type { Subject } from './subject';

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
      if (!directive || found.size > MOST_PASTED || name.origin?.kind !== 'paste') return;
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
    if (piece.origin?.kind === 'paste') pending.push(piece.origin.left, piece.origin.right);
    else if (!anchors.includes(piece.anchor)) return false;
  }
  return true;
}
