import { Expander, type Observer, Progress } from '../expansion/expander';
import type { Mark, Point } from '../history/counter-marks';
import type { UnitLog } from '../history/unit-log';
import { type Task, WORK_SLICE } from '../work/task';
import { CodeReader, type PlainVisitor, type ReaderOptions } from './code-reader';
import { Place } from './place';

/** Expands code in order, one token of the source at a time. */
export class CodePass {
  readonly reader: CodeReader;
  readonly expander: Expander;
  /** Whether code that calls no macro is stepped over without making its tokens. */
  skipsPlain = false;

  /** From `offset` in the place's stretch. */
  constructor(
    readonly place: Place,
    offset: number,
    options: ReaderOptions = {},
    observer?: Observer,
  ) {
    this.reader = new CodeReader(place, offset, options);
    this.expander = new Expander(this.reader, place, observer);
  }

  /** From a mark, or else from the start of the unit. */
  static resume(unit: UnitLog, mark: Mark | undefined, until?: Point): CodePass {
    const place = new Place(unit, mark?.stretch ?? unit.log[0]);
    place.counter = mark?.counter ?? 0;
    return new CodePass(place, mark?.offset ?? 0, { until });
  }

  /**
   * Calls `visit` after each token of the source, with its result in `expander.output`. `visit` may return false to stop.
   * If there is a `visitPlain`, most code that calls no macro goes to it instead, as text, which is much faster.
   */
  *each(visit: (expander: Expander) => boolean | void, visitPlain?: PlainVisitor): Task<void> {
    this.skipsPlain = visitPlain !== undefined;
    while (this.slice(visit, visitPlain) !== Progress.End) yield;
  }

  /** Does a slice of work for its effects alone, and marks how far it got. False at the end. */
  skim(): boolean {
    const { place, reader } = this;
    this.skipsPlain = true;
    const progress = this.slice(undefined, undefined);
    if (progress === Progress.Idle)
      place.unit.counterMarks.add({ stretch: place.stretch, offset: reader.offset, counter: place.counter });
    return progress !== Progress.End;
  }

  /** Like `Expander.run`, for one slice of work. */
  run(): Progress {
    const { expander, reader, place } = this;
    const progress = expander.run(WORK_SLICE);
    const { root } = expander;
    // A call that is never closed must not take the rest of the file with it.
    if (progress === Progress.Idle && expander.swallowedSource && root?.anchor === place.stretch.inclusion.file) {
      reader.moveTo({ stretch: place.stretch.inclusion.stretchAt(root.start), offset: root.end });
    }
    return progress;
  }

  private slice(
    visit: ((expander: Expander) => boolean | void) | undefined,
    visitPlain: PlainVisitor | undefined,
  ): Progress {
    const { expander, reader } = this;
    const { meter, stream } = expander;
    const { unit } = this.place;
    const pauseAt = meter.work + unit.work + WORK_SLICE;
    while (meter.work + unit.work < pauseAt) {
      const skipped = this.skipsPlain && stream.top === undefined ? reader.skipPlain(visitPlain) : 0;
      meter.work += skipped;
      if (skipped > 0) continue;
      const progress = this.run();
      if (progress !== Progress.Idle) return progress;
      if (visit?.(expander) === false) return Progress.End;
      this.clear();
    }
    return Progress.Idle;
  }

  private clear(): void {
    const { output, problems } = this.expander;
    if (output.length > 1) this.expander.output = [];
    else output.pop();
    if (problems.length > 0) problems.length = 0;
  }
}
