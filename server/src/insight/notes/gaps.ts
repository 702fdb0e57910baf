import type { DirectiveProblem } from '../../preprocessor/history/unit-log';
import type { Passage } from '../calls/passage';
import type { Note } from './note';

/** Says once that something above could not be read, so that macros may be missing. */
export function gaps({ unit, stretch }: Passage): Note[] {
  const above = unit.problems.filter((problem) => problem.stretch.sequence < stretch.sequence);
  const missing = above.filter(({ code }) => code === 'missing-header');
  const limit = above.find(({ code }) => code === 'limit');
  return [
    ...(missing.length > 0 ? [{ code: 'missing-header', message: describeMissing(missing) }] : []),
    ...(limit
      ? [{ code: 'limit', message: `This may be incomplete, as a directive above was cut short. ${limit.message}` }]
      : []),
  ];
}

export function describeMissing(missing: readonly DirectiveProblem[]): string {
  const [first, ...others] = new Set(missing.map(({ message }) => message));
  const more =
    others.length > 0 ? ` So ${others.length === 1 ? 'was 1 more header' : `were ${others.length} more`}.` : '';
  const remedy = first.endsWith('not found.')
    ? `${more} Add its folder with -I in macroInsight.flags, or provide a compile_commands.json.`
    : '';
  return `This may be incomplete: ${first}${remedy}`;
}
