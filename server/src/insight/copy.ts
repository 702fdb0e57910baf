/** An expansion as text to take elsewhere. */
import type { Task } from '../preprocessor/work/task';
import type { Expansion } from './calls/expansion';
import type { Answer } from './hover/answer';
import { macroCard } from './hover/macro-card';
import { cardAsMarkdown, NO_LINKS } from './hover/markdown';
import type { OutlineSize } from './steps/outline';
import { layOut, READING_STYLE } from './text/layout';

/** Enough for any trace that someone would read in a bug report. */
const REPORT_OUTLINE: OutlineSize = { steps: 300, width: 100 };

export function resultText({ result, site, problems }: Expansion): string {
  const lines = layOut(result, site.unit.dialect, READING_STYLE);
  const limits = problems.filter(({ code }) => code === 'limit').map(({ message }) => `/* ${message} */`);
  return [...lines, ...limits].join('\n');
}

export function* stepsMarkdown(answer: Answer): Task<string> {
  const language = answer.expansion.site.unit.dialect.cplusplus ? 'cpp' : 'c';
  return `${cardAsMarkdown(yield* macroCard(answer, REPORT_OUTLINE), language, NO_LINKS)}\n`;
}
