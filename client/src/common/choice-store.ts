import type { Memento } from 'vscode';

/** Keeps one kind of choice for the workspace. A stored value that it cannot read is never overwritten. */
export class ChoiceStore<T> {
  private latest: T | undefined;

  constructor(
    private readonly state: Memento,
    private readonly key: string,
    private readonly isReadable: (value: unknown) => value is T,
  ) {
    const stored = state.get<unknown>(key);
    this.latest = isReadable(stored) ? stored : undefined;
  }

  initializationOptions(): object {
    return { [this.key]: this.latest };
  }

  /** Whether the choices will outlast the window. */
  async save(choices: T): Promise<boolean> {
    this.latest = choices;
    const stored = this.state.get<unknown>(this.key);
    if (stored !== undefined && !this.isReadable(stored)) return false;
    await this.state.update(this.key, choices);
    return true;
  }
}

export const NOT_STORED =
  'This choice lasts until the window closes: the stored choices are damaged or from another version.';
