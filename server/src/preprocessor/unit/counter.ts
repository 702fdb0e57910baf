import { type Mark, type Point, precedes } from '../history/counter-marks';
import type { UnitLog } from '../history/unit-log';
import type { Task } from '../work/task';
import { CodePass } from './code-pass';

/** The next value of `__COUNTER__` at a point. It expands the code from the last mark before it. */
export function* counterAtPoint(unit: UnitLog, point: Point): Task<number> {
  const pass = CodePass.resume(unit, unit.counterMarks.upTo(point) ?? firstMention(unit, point), point);
  while (pass.skim()) yield;
  return pass.place.counter;
}

/** Nothing is counted before the first file that names the counter. */
function firstMention(unit: UnitLog, otherwise: Point): Mark {
  const stretch = unit.inclusions.find(({ file }) => file.text.includes('__COUNTER__'))?.stretches[0];
  const start = stretch && { stretch, offset: 0 };
  return { ...(start && precedes(start, otherwise) ? start : otherwise), counter: 0 };
}
