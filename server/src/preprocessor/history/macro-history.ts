import { type Macro, macroOf } from '../expansion/macro';
import type { CachedLookUp, Token } from '../lexing/token';
import type { Directive } from '../scan/directive';
import { countWhile } from '../work/sorted';

/** One `#define`, `#undef` or `pop_macro` of a name. */
export class Entry {
  /** Whether a directive has expanded it. If none has, a new body changes nothing else in the history. */
  consulted = false;

  constructor(
    readonly slot: Slot,
    /** It is in force from this stretch on. */
    readonly sequence: number,
    /** The `#define`, or the directive that removed the name. A built-in macro has none. */
    public directive: Directive | undefined,
    public parsed: Macro | undefined,
    readonly defined: boolean,
  ) {}

  get macro(): Macro | undefined {
    if (this.parsed === undefined && this.defined && this.directive) this.parsed = macroOf(this.directive);
    return this.parsed;
  }
}

/** All that has happened to one name. */
export class Slot implements CachedLookUp {
  latest: Entry | undefined = undefined;
  earlier: Entry[] | undefined = undefined;

  constructor(
    /** Tokens remember slots and outlive histories, so this is cleared when the slot goes out of date. */
    public owner: MacroHistory | undefined,
    readonly name: string,
  ) {}

  at(sequence: number): Entry | undefined {
    const { latest, earlier } = this;
    if (latest === undefined || latest.sequence <= sequence) return latest;
    return earlier && entryAt(earlier, sequence);
  }

  get entries(): Entry[] {
    return this.latest ? [...(this.earlier ?? []), this.latest] : [];
  }
}

function entryAt(entries: readonly Entry[], sequence: number): Entry | undefined {
  const count = countWhile(entries, (entry) => entry.sequence <= sequence);
  return count > 0 ? entries[count - 1] : undefined;
}

const WORD_HASHES = 1 << 16;

/** A hash of a word's length and three of its characters. */
function hashWord(text: string, start: number, end: number): number {
  const outline = text.charCodeAt(start) * 961 + text.charCodeAt((start + end) >> 1) * 31 + text.charCodeAt(end - 1);
  return (outline * 37 + end - start) & (WORD_HASHES - 1);
}

/** Every change to the macros of a translation unit. "The macros at a place" is a sequence number, and undoing is truncation. */
export class MacroHistory {
  private readonly slots = new Map<string, Slot>();
  private readonly entries: Entry[] = [];
  /** 1 at the hash of each name that was ever recorded. */
  private readonly seen = new Uint8Array(WORD_HASHES);
  /** Stands for every name that has no slot, until a name is added. */
  private absent: Slot | undefined = undefined;

  slotOf(token: Token): Slot {
    const { lookUp } = token;
    if (lookUp !== undefined && lookUp.owner === this) return lookUp as Slot;
    const { name } = token;
    const found = this.seen[hashWord(name, 0, name.length)] === 1 ? this.slots.get(name) : undefined;
    return (token.lookUp = found ?? (this.absent ??= new Slot(this, '')));
  }

  /** Whether the word from `start` to `end` is a macro. Most words are ruled out without being copied. */
  definesWord(text: string, start: number, end: number, sequence: number): boolean {
    return this.seen[hashWord(text, start, end)] === 1 && this.isDefined(text.slice(start, end), sequence);
  }

  find(name: string): Slot | undefined {
    return this.slots.get(name);
  }

  macroAt(name: string, sequence: number): Macro | undefined {
    return this.find(name)?.at(sequence)?.macro;
  }

  isDefined(name: string, sequence: number): boolean {
    return this.find(name)?.at(sequence)?.defined ?? false;
  }

  *namesAt(sequence: number): Iterable<string> {
    for (const slot of this.slots.values()) if (slot.at(sequence)?.defined) yield slot.name;
  }

  record(name: string, sequence: number, directive: Directive | undefined, defined: boolean, parsed?: Macro): void {
    let slot = this.slots.get(name);
    if (!slot) {
      this.slots.set(name, (slot = new Slot(this, name)));
      this.seen[hashWord(name, 0, name.length)] = 1;
      this.forgetAbsent();
    }
    if (slot.latest) (slot.earlier ??= []).push(slot.latest);
    slot.latest = new Entry(slot, sequence, directive, parsed, defined);
    this.entries.push(slot.latest);
  }

  /** Gives a name a new body in place. False, with nothing changed, if a directive depends on the old one. */
  redefine(old: Directive, replacement: Directive): boolean {
    const entries = this.find(old.name)?.entries.filter((entry) => entry.directive === old) ?? [];
    if (entries.some((entry) => entry.consulted)) return false;
    for (const entry of entries) {
      entry.directive = replacement;
      entry.parsed = undefined;
    }
    return true;
  }

  /** Undoes all that came into force after `sequence`. */
  truncate(sequence: number): void {
    const { entries } = this;
    while (entries.length > 0 && entries[entries.length - 1].sequence > sequence) {
      const { slot } = entries.pop() as Entry;
      slot.latest = slot.earlier?.pop();
      if (slot.latest) continue;
      slot.owner = undefined;
      this.slots.delete(slot.name);
    }
  }

  /** Lets go of everything, so that the tokens of shared headers do not keep this history alive. */
  dispose(): void {
    this.truncate(-1);
    this.forgetAbsent();
  }

  private forgetAbsent(): void {
    if (this.absent) this.absent.owner = undefined;
    this.absent = undefined;
  }
}
