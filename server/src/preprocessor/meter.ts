import type { Limits } from './limits';

/** A new token costs about as much as moving this many. */
export const NEW_TOKEN_WORK = 4;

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

  constructor(readonly limits: Limits) {}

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
