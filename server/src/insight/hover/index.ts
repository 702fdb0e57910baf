/** What a hover says about a macro call, a `#define` or an `#if`. It is built as a `Card`, then written as Markdown or text. */
import { sizeProblem } from '../../preprocessor/unit/operands';
import type { Task } from '../../preprocessor/work/task';
import { DEFAULT_PREFERENCES, isOff } from '../diagnostics/severity';
import type { Subject } from '../subject/subject';
import { answerAt } from './answer';
import type { Card } from './card';
import { conditionCard } from './condition-card';
import { definitionCard } from './definition-card';
import { macroCard } from './macro-card';

export function* cardAt(subject: Subject, offset: number, preferences = DEFAULT_PREFERENCES): Task<Card | undefined> {
  const directive = subject.scan.directiveAt(offset);
  const tooLong = directive && sizeProblem(directive, subject.unit.limits);
  if (tooLong) return { start: offset, end: offset, blocks: [{ kind: 'text', text: tooLong.message }] };
  const condition = yield* conditionCard(subject, offset, ({ code }) => !isOff(code, preferences));
  if (condition) return condition;
  const answer = yield* answerAt(subject, offset, false, preferences);
  if (!answer) return undefined;
  const { site } = answer.expansion;
  const isBeingDefined = site.mention && site.macro !== undefined && site.macro === site.definition;
  const card = (isBeingDefined ? yield* definitionCard(site) : undefined) ?? (yield* macroCard(answer));
  return card.blocks.length > 0 ? card : undefined;
}
