/** So few files are looked at for every request. */
const FEW_FILES = 128;
/** After a look at more, this many times its duration pass before the next. */
const REST_FACTOR = 100;

/** Editors watch the workspace at most, and some nothing, so the files in use are also looked at before an answer. */
export class DiskPoll {
  private due: number;

  constructor(
    /** Gives the number of files that it looked at. */
    private readonly look: () => number,
    /** For files that seldom change. */
    private readonly leastRestMs = 0,
  ) {
    this.due = performance.now() + leastRestMs;
  }

  run(): void {
    const start = performance.now();
    if (start < this.due) return;
    const count = this.look();
    const end = performance.now();
    this.due = end + Math.max(this.leastRestMs, count > FEW_FILES ? (end - start) * REST_FACTOR : 0);
  }

  hurry(): void {
    this.due = 0;
  }
}
