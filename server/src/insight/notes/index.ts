import type { Task } from '../../preprocessor/task';
import type { Expansion } from '../calls/expansion';
import { notCalled } from './not-called';
import { notDefinedHere } from './not-defined-here';
import type { Note } from './note';

const MOST_ERRORS = 3;

export function* notesOn(expansion: Expansion): Task<Note[]> {
  const { problems, site } = expansion;
  const errors = problems.filter(({ code }, i) => i < MOST_ERRORS || code === 'limit');
  return [
    ...errors.map(({ code, message }) => ({ code, message })),
    ...(yield* notCalled(expansion)),
    ...notDefinedHere(site),
  ];
}
