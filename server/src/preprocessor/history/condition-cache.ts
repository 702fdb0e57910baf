import type { Directive } from '../scan/directive';
import type { Entry, MacroHistory } from './macro-history';

/** A name that a condition looked up, and what it found. */
export interface LookUp {
  readonly name: string;
  readonly entry: Entry | undefined;
}

/** A condition's value, with what each name must be for another unit to take it. */
interface Verdict {
  readonly holds: boolean;
  readonly names: readonly string[];
  /** For each: a definition where its body may have mattered, and else only whether there is one. */
  readonly states: readonly (Directive | boolean)[];
}

/** Those of one build. */
export type Verdicts = WeakMap<Directive, Verdict[]>;

/** For one condition. `<stddef.h>` asks its own in a few states by turns. */
const MOST_VERDICTS = 8;

/** Headers ask the same few things thousands of times. The same text over the same macros has the same value. */
export class ConditionCache {
  private readonly known = new Map<string, { readonly holds: boolean; readonly lookUps: readonly LookUp[] }>();

  /** `shared` serves the units that include the same headers in another order. */
  constructor(
    private readonly history: MacroHistory,
    private readonly shared: Verdicts | undefined,
  ) {}

  /** With the latest macros. */
  get(directive: Directive): boolean | undefined {
    const verdict = this.shared?.get(directive)?.find((candidate) => this.applies(candidate));
    if (verdict) return verdict.holds;
    const known = this.known.get(directive.text);
    if (!known?.lookUps.every(({ name, entry }) => this.history.find(name)?.latest === entry)) return undefined;
    this.share(directive, known.holds, known.lookUps);
    return known.holds;
  }

  set(directive: Directive, holds: boolean, lookUps: readonly LookUp[]): void {
    this.known.set(directive.text, { holds, lookUps });
    this.share(directive, holds, lookUps);
  }

  clear(): void {
    this.known.clear();
  }

  private share(directive: Directive, holds: boolean, lookUps: readonly LookUp[]): void {
    if (!this.shared) return;
    const stateOf = (entry: Entry | undefined): Directive | boolean =>
      entry?.defined === true && ((entry.consulted && entry.directive) || true);
    const states = new Map(lookUps.map(({ name, entry }) => [entry?.name ?? name, stateOf(entry)]));
    const verdict: Verdict = { holds, names: [...states.keys()], states: [...states.values()] };
    this.shared.set(directive, [verdict, ...(this.shared.get(directive) ?? [])].slice(0, MOST_VERDICTS));
  }

  private applies({ names, states }: Verdict): boolean {
    for (let i = 0; i < names.length; i++) {
      const state = states[i];
      const entry = this.history.find(names[i])?.latest;
      if (typeof state === 'boolean' ? state !== (entry?.defined ?? false) : state !== entry?.directive) return false;
      if (entry && typeof state !== 'boolean') entry.consulted = true;
    }
    return true;
  }
}
