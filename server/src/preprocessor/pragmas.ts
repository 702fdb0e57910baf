import type { Tokens } from './call';
import { destringize } from './literals';
import type { Entry, MacroHistory } from './macro-history';
import type { SourceFile } from './source-file';
import type { Inclusion } from './stretch';
import { TokenKind } from './token';

interface MacroStack {
  readonly saved: Entry | undefined;
  readonly below: MacroStack | undefined;
}

const STATEFUL = new Set(['once', 'push_macro', 'pop_macro']);

export function changesState(pragma: Tokens): boolean {
  return STATEFUL.has(pragma.at(0)?.text ?? '');
}

/** The pragmas that bear on preprocessing. Each change has a sequence number, so that it can be undone. */
export class Pragmas {
  private readonly onceSince = new Map<SourceFile, number>();
  private stacks: { readonly sequence: number; readonly name: string; readonly stack: MacroStack | undefined }[] = [];

  constructor(private readonly history: MacroHistory) {}

  /** `pragma` is what follows the word `pragma`; it takes effect from `sequence` on. */
  run(pragma: Tokens, inclusion: Inclusion, sequence: number): void {
    const [first, second, third] = [pragma.at(0)?.text, pragma.at(1)?.text, pragma.at(2)];
    if (first === 'once') this.markOnce(inclusion.file, sequence);
    else if (second === 'system_header' && inclusion.depth > 0) inclusion.system = true;
    else if (second !== '(' || third?.kind !== TokenKind.String) return;
    else if (first === 'push_macro') this.push(destringize(third.text), sequence);
    else if (first === 'pop_macro') this.pop(destringize(third.text), sequence);
  }

  markOnce(file: SourceFile, sequence: number): void {
    if (!this.onceSince.has(file)) this.onceSince.set(file, sequence);
  }

  isOnce(file: SourceFile): boolean {
    return this.onceSince.has(file);
  }

  truncate(sequence: number): void {
    for (const [file, since] of this.onceSince) if (since > sequence) this.onceSince.delete(file);
    this.stacks = this.stacks.filter((change) => change.sequence <= sequence);
  }

  private stackOf(name: string): MacroStack | undefined {
    return this.stacks.findLast((change) => change.name === name)?.stack;
  }

  private push(name: string, sequence: number): void {
    this.stacks.push({ sequence, name, stack: { saved: this.history.find(name)?.latest, below: this.stackOf(name) } });
  }

  private pop(name: string, sequence: number): void {
    const stack = this.stackOf(name);
    if (!stack) return;
    const { saved } = stack;
    this.stacks.push({ sequence, name, stack: stack.below });
    this.history.record(name, sequence, saved?.directive, saved?.defined ?? false, saved?.parsed);
  }
}
