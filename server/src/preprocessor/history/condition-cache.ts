import type { Entry, MacroHistory } from './macro-history';

/** A name that a condition looked up, and what it found. */
export interface LookUp {
  readonly name: string;
  readonly entry: Entry | undefined;
}

/** Headers ask the same few things thousands of times. The same text over the same macros has the same value. */
export class ConditionCache {
  private readonly known = new Map<string, { readonly holds: boolean; readonly lookUps: readonly LookUp[] }>();

  constructor(private readonly history: MacroHistory) {}

  /** With the latest macros. */
  get(text: string): boolean | undefined {
    const known = this.known.get(text);
    const isCurrent = known?.lookUps.every(({ name, entry }) => this.history.find(name)?.latest === entry);
    return isCurrent ? known?.holds : undefined;
  }

  set(text: string, holds: boolean, lookUps: readonly LookUp[]): void {
    this.known.set(text, { holds, lookUps });
  }

  clear(): void {
    this.known.clear();
  }
}
