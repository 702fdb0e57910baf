type Job = () => Promise<void>;

/** Runs jobs one at a time, so that answers are drawn in the order of their questions. */
export class Queue {
  private waiting: { job: Job; replaceable: boolean }[] = [];
  private running = false;

  constructor(private readonly onBusy: (busy: boolean) => void = () => {}) {}

  get isBusy(): boolean {
    return this.running;
  }

  add(job: Job): void {
    this.waiting.push({ job, replaceable: false });
    void this.run();
  }

  /** Takes the place of such jobs that have not started, as when a slider is dragged faster than answers come. */
  addLatest(job: Job): void {
    this.waiting = [...this.waiting.filter(({ replaceable }) => !replaceable), { job, replaceable: true }];
    void this.run();
  }

  private async run(): Promise<void> {
    if (this.running) return;
    this.onBusy((this.running = true));
    for (let next = this.waiting.shift(); next; next = this.waiting.shift()) await next.job().catch(reportError);
    this.onBusy((this.running = false));
  }
}
