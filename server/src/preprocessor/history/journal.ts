import { countWhile } from '../work/sorted';

export type JournalChange<T> = readonly [name: string, value: T, sequence: number];

/** Values by name, each in force from a sequence number on. Earlier values can be looked up, and later ones undone. */
export class Journal<T> {
  private readonly changes = new Map<string, { readonly sequence: number; readonly value: T }[]>();

  get isEmpty(): boolean {
    return this.changes.size === 0;
  }

  get(name: string, sequence = Infinity): T | undefined {
    const changes = this.changes.get(name);
    if (changes === undefined) return undefined;
    const count = countWhile(changes, (change) => change.sequence <= sequence);
    return count > 0 ? changes[count - 1].value : undefined;
  }

  set(name: string, value: T, sequence: number): void {
    const changes = this.changes.get(name) ?? [];
    changes.push({ sequence, value });
    this.changes.set(name, changes);
  }

  /** The changes from `sequence` on. Those of one name are in order. */
  since(sequence: number): JournalChange<T>[] {
    return [...this.changes].flatMap(([name, changes]) =>
      changes
        .filter((change) => change.sequence >= sequence)
        .map((change) => [name, change.value, change.sequence] as const),
    );
  }

  /** Undoes all that came into force after `sequence`. */
  truncate(sequence: number): void {
    for (const [name, changes] of this.changes) {
      changes.length = countWhile(changes, (change) => change.sequence <= sequence);
      if (changes.length === 0) this.changes.delete(name);
    }
  }
}
