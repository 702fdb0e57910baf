import { CodeReader, type ReaderOptions } from './code-reader';
import type { Mark, Point } from './counter-marks';
import { Expander, type Observer, Progress } from './expander';
import { Place } from './place';
import { type Task, WORK_SLICE } from './task';
import type { Unit } from './unit';

/** Expands code in order, one token of the source at a time. */
export class CodePass {
  readonly reader: CodeReader;
  readonly expander: Expander;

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
  static resume(unit: Unit, mark: Mark | undefined, until?: Point): CodePass {
    const place = new Place(unit, mark?.stretch ?? unit.log[0]);
    place.counter = mark?.counter ?? 0;
    return new CodePass(place, mark?.offset ?? 0, { until });
  }

  /** Calls `visit` after each token of the source, with its result in `expander.output`. `visit` may return false to stop. */
  *each(visit: (expander: Expander) => boolean | void): Task<void> {
    const { expander } = this;
    let pauseAt = expander.meter.work + WORK_SLICE;
    for (let progress = this.run(); progress !== Progress.End; progress = this.run()) {
      if (progress === Progress.Idle) {
        if (visit(expander) === false) return;
        this.clear();
      }
      if (expander.meter.work < pauseAt) continue;
      yield;
      pauseAt = expander.meter.work + WORK_SLICE;
    }
  }

  /** Does a slice of work for its effects alone, and marks how far it got. False at the end. */
  skim(): boolean {
    const { expander, place, reader } = this;
    const pauseAt = expander.meter.work + WORK_SLICE;
    let progress: Progress;
    do {
      progress = this.run();
      this.clear();
    } while (progress === Progress.Idle && expander.meter.work < pauseAt);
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

  private clear(): void {
    const { output, problems } = this.expander;
    if (output.length > 1) this.expander.output = [];
    else output.pop();
    if (problems.length > 0) problems.length = 0;
  }
}
