import type { Disposable } from 'vscode';

const QUIET_MS = 250;

/** Runs an action once typing has paused. */
export class Debouncer implements Disposable {
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly action: () => void) {}

  schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.action, QUIET_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
  }
}
