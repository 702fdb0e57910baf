import type { Task } from '../../preprocessor/task';
import { answerAt } from '../answer';
import type { Subject } from '../subject';
import type { Card } from './card';
import { macroCard } from './macro-card';

export function* cardAt(subject: Subject, offset: number): Task<Card | undefined> {
  const answer = yield* answerAt(subject, offset);
  const card = answer && (yield* macroCard(answer));
  return card?.blocks.length ? card : undefined;
}
