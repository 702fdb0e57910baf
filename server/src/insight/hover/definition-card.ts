/** The hover of an object-like macro's name in its own `#define`: what the body comes to, where that is not plain to see. */
import type { Token } from '../../preprocessor/lexing/token';
import type { Task } from '../../preprocessor/work/task';
import type { Site } from '../calls/site';
import { Walk } from '../calls/walk';
import { valueOf } from '../value';
import type { Block, Card } from './card';
import { resultBlocks } from './macro-card';
import { describeValue } from './value-text';

/** Nobody asked for this expansion, so a long one is not worth a wait. */
const MOST_WORK = 200_000;

export function* definitionCard(site: Site): Task<Card | undefined> {
  const { definition, name, unit } = site;
  if (!definition || definition.functionLike || definition.body.length === 0) return undefined;
  const expanded = yield* unit.withAnswers(function* () {
    const walk = new Walk(site, name.endOffset);
    const { expander, place } = walk;
    const isEnough = (): boolean => expander.meter.work > MOST_WORK;
    const tokens: Token[] = [];
    while (yield* walk.next(isEnough)) {
      // `__LINE__` and `__COUNTER__` have their values where the macro is used.
      if (isEnough() || expander.problems.length > 0 || place.usedLine || place.usedCounter) return undefined;
      for (const token of expander.output) tokens.push(token);
    }
    return { tokens, hasChanged: expander.meter.steps > 0 };
  });
  // The walk applies no `##` of this body.
  if (!expanded || definition.parts) return undefined;
  const { tokens, hasChanged } = expanded;
  const value = describeValue(valueOf(tokens, site), tokens);
  const words = hasChanged ? `expands to${tokens.length > 0 ? '' : ' nothing'}` : value;
  if (!words) return undefined;
  const blocks: Block[] = [{ kind: 'heading', code: name.text, words, actions: [] }];
  if (hasChanged)
    blocks.push(...resultBlocks(tokens, unit.dialect, []), ...(value ? [{ kind: 'text', text: value } as const] : []));
  return { start: name.offset, end: name.endOffset, blocks };
}
