/**
 * What costly arguments have expanded to. A library that computes with macros asks the same things in every call, as
 * `BOOST_PP_MUL(3, 3)`, or which of its loops is free. An argument is expanded apart from the text around it, so its
 * outcome depends only on its tokens and on what the names that it meets stand for. `argument-recall.ts` checks both.
 */
import type { Token, Tokens } from '../lexing/token';
import type { Macro } from './macro';

/** A name that an argument's expansion met, and what it stood for outside the argument. */
export interface Meaning {
  readonly name: Token;
  readonly macro: Macro | undefined;
  readonly disabled: boolean;
}

/** The calls of an argument that was not expanded again. */
export interface SkippedCalls {
  readonly calls: number;
  /** In the order of their first use. */
  readonly macros: ReadonlySet<Macro>;
}

export interface ArgumentOutcome extends SkippedCalls {
  readonly meanings: readonly Meaning[];
  readonly tokens: Tokens;
  readonly endsInSpace: boolean;
  // It is charged for as if it ran, so that step numbers and limits do not depend on what is remembered.
  readonly steps: number;
  readonly work: number;
  /** The most that it added to the depth of the stack, and to the tokens held there. */
  readonly depth: number;
  readonly held: number;
}

export interface CostlyArgument {
  readonly tokens: Tokens;
  /** One for each set of meanings. */
  readonly outcomes: ArgumentOutcome[];
  /** How often it has been recorded, in vain or not. */
  recordings: number;
}

const MOST_TOKENS = 64;
const MOST_WITH_SAME_START = 64;
/** In tokens and meanings: a few megabytes. */
const MOST_SIZE = 50_000;

export class ArgumentMemory {
  private readonly byFirstToken = new Map<Token, CostlyArgument[]>();
  private size = 0;

  /** The very same tokens, and not only the same spellings: a result's tokens tell where they were written. */
  find(tokens: Tokens): CostlyArgument | undefined {
    return this.byFirstToken
      .get(tokens[0])
      ?.find((known) => known.tokens.length === tokens.length && known.tokens.every((token, i) => token === tokens[i]));
  }

  addCostly(tokens: Tokens): void {
    if (tokens.length > MOST_TOKENS || !tokens.every(isOfDirective) || this.find(tokens)) return;
    const others = this.byFirstToken.get(tokens[0]) ?? [];
    if (others.length >= MOST_WITH_SAME_START) return;
    this.byFirstToken.set(tokens[0], [...others, { tokens, outcomes: [], recordings: 0 }]);
    this.grow(tokens.length);
  }

  addOutcome(argument: CostlyArgument, outcome: ArgumentOutcome): void {
    const size = outcome.meanings.length + outcome.tokens.length;
    if (size > MOST_SIZE / 10 || !outcome.tokens.every(isOfDirective)) return;
    argument.outcomes.push(outcome);
    this.grow(size);
  }

  clear(): void {
    this.byFirstToken.clear();
    this.size = 0;
  }

  private grow(size: number): void {
    if ((this.size += size) > MOST_SIZE) this.clear();
  }
}

/**
 * The tokens of code are made anew at each reading, and would keep the file's old text alive. One that an operator made
 * carries the number of its step, which is another in each call.
 */
function isOfDirective({ anchor, origin }: Token): boolean {
  return origin === undefined && anchor !== undefined && anchor !== (anchor.file as object);
}
