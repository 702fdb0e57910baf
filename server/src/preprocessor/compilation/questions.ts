import type { Task } from '../work/task';
import type { Compiler } from './build';

/** Libraries mostly ask about things that a current compiler has, so this guess seldom needs a second round. */
const GUESS = '1';

/**
 * The `__has_*` questions that the compiler has not answered yet. Work goes on with a guess, so that one
 * run of the compiler answers them all, and whatever leaned on a wrong guess is done again.
 */
export class Questions {
  /** How often a guess has been given. */
  guesses = 0;
  /** Each with the sequence number of the first directive that asked, if one did. */
  private readonly open = new Map<string, number | undefined>();

  constructor(private readonly compiler: Compiler) {}

  get pending(): boolean {
    return this.open.size > 0;
  }

  answer(question: string, sequence: number | undefined): string {
    const known = this.compiler.answer(question);
    if (known !== undefined) return known;
    this.open.set(question, this.open.get(question) ?? sequence);
    this.guesses++;
    return GUESS;
  }

  /** Waits for the answers. Gives the sequence number of the first directive that was misled, or Infinity. */
  *settle(): Task<number> {
    const asked = [...this.open.keys()];
    yield this.compiler.ask(asked);
    let misled = Infinity;
    for (const question of asked) {
      if (this.compiler.answer(question) !== GUESS) misled = Math.min(misled, this.open.get(question) ?? Infinity);
      this.open.delete(question);
    }
    return misled;
  }

  /** Forgets which directives from `sequence` on asked, since they will run again. */
  truncate(sequence: number): void {
    for (const [question, asker] of this.open) if (asker !== undefined && asker >= sequence) this.open.delete(question);
  }
}
