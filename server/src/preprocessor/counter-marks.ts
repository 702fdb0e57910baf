import { CodePass } from './code-pass';
import { countWhile } from './sorted';
import type { Stretch } from './stretch';
import type { Task } from './task';
import type { Unit } from './unit';

/** A point in a unit's code. */
export interface Point {
  readonly stretch: Stretch;
  readonly offset: number;
}

/** A point where no call is open, with the next value of `__COUNTER__` there. */
export interface Mark extends Point {
  readonly counter: number;
}

/** `__COUNTER__` depends on all the code above. These marks keep what has been counted, so that an edit recounts little. */
export class CounterMarks {
  private readonly marks: Mark[] = [];

  constructor(private readonly unit: Unit) {}

  get last(): Mark | undefined {
    return this.marks.at(-1);
  }

  add(mark: Mark): void {
    const { last } = this;
    if (!last || precedes(last, mark)) this.marks.push(mark);
  }

  dropFrom(stretch: Stretch, offset: number): void {
    // The mark before goes too: whether a name there was a call depends on the token after it.
    this.marks.length = Math.max(0, countWhile(this.marks, (mark) => precedes(mark, { stretch, offset })) - 1);
  }

  *counterAt(point: Point): Task<number> {
    const count = countWhile(this.marks, (mark) => !precedes(point, mark));
    const start = count > 0 ? this.marks[count - 1] : this.firstMention(point);
    const pass = CodePass.resume(this.unit, start, point);
    while (pass.skim()) yield;
    return pass.place.counter;
  }

  /** Nothing is counted before the first file that names the counter. */
  private firstMention(otherwise: Point): Mark {
    const stretch = this.unit.inclusions.find(({ file }) => file.text.includes('__COUNTER__'))?.stretches[0];
    const start = stretch && { stretch, offset: 0 };
    return { ...(start && precedes(start, otherwise) ? start : otherwise), counter: 0 };
  }
}

export function precedes(a: Point, b: Point): boolean {
  return a.stretch === b.stretch ? a.offset < b.offset : a.stretch.sequence < b.stretch.sequence;
}
