import { allowanceAfter, LEAST_WORK_SHARE, type Limits } from './limits';

/** A new token costs about as much as moving this many. */
export const NEW_TOKEN_WORK = 4;
/** And a token that is lexed and kept, as much as moving this many. */
export const LEXING_WORK = 32;

/** Unwinds to `Expander.run`, which turns it into a problem. */
export class LimitReached extends Error {
  constructor(readonly limit: keyof Limits) {
    super(limit);
  }
}

/** Counts an expander's work and steps, and holds it to the limits. */
export class Meter {
  work = 0;
  steps = 0;
  /** The work at which the present call of the source is stopped. */
  stopAt = Infinity;
  private startedAt = 0;
  private wasted = 0;
  private allowance: number;

  constructor(readonly limits: Limits) {
    this.allowance = limits.work;
  }

  /** The work of the present call of the source. */
  get callWork(): number {
    return this.work - this.startedAt;
  }

  beginCall(): void {
    this.startedAt = this.work++;
    this.stopAt = this.startedAt + this.allowance;
  }

  /** The present call has come to nothing, which leaves less for later ones. */
  giveUp(): void {
    const { work } = this.limits;
    this.wasted += this.callWork;
    this.allowance = allowanceAfter(this.wasted, work, work * LEAST_WORK_SHARE);
  }

  checkWork(): void {
    if (this.work > this.stopAt) throw new LimitReached('work');
  }

  /** A token takes two characters at least, with its space. */
  checkTokenCount(count: number): void {
    if (count * 2 > this.limits.resultSize) throw new LimitReached('resultSize');
  }

  /** Charges for building a token's spelling. */
  spell(length: number): void {
    this.work += NEW_TOKEN_WORK + (length >> 2);
    if (length > this.limits.resultSize) throw new LimitReached('resultSize');
  }
}
