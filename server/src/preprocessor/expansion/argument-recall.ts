/**
 * One expander's use of the `ArgumentMemory`. An argument that proves costly is only noted. If it comes again it is
 * recorded, and from then on it is recalled. So those that come once, as most do, cost nothing more.
 */
import { type Token, TokenKind, type Tokens } from '../lexing/token';
import type { Meter } from '../work/meter';
import type { ArgumentMemory, ArgumentOutcome, CostlyArgument, Meaning } from './argument-memory';
import type { Macro } from './macro';
import type { Scope } from './scope';
import type { Context } from './token-stream';

/** About 150 calls. Cheaper arguments are so many that recording them costs Boost.VMD more than it saves. */
const COSTLY_WORK = 5000;
/** An argument that means something new each time is left alone. */
const MOST_RECORDINGS = 4;

/** What the expansion of one argument has met so far. */
class Recording {
  readonly names = new Map<string, Token>();
  readonly macros = new Set<Macro>();
  calls = 0;
  depth = 0;
  held = 0;

  constructor(
    readonly costly: CostlyArgument,
    readonly context: Context,
    readonly firstStep: number,
  ) {
    this.willRead(context.tokens, context);
  }

  called(macro: Macro): void {
    this.calls++;
    this.macros.add(macro);
  }

  /** Every name that the expander looks up is in the argument or in a replacement. `top` lies below these tokens. */
  willRead(tokens: Tokens, top: Context): void {
    for (const token of tokens) {
      if (token.kind === TokenKind.Identifier && !token.painted) this.names.set(token.text, token);
    }
    this.depth = Math.max(this.depth, top.depth - this.context.depth + 1);
    this.held = Math.max(this.held, top.held - this.context.held + this.context.tokens.length);
  }
}

export class ArgumentRecall {
  recording: Recording | undefined = undefined;
  /** The work at which each open argument began, by its depth. */
  private readonly startedAt: number[] = [];
  /** The argument that `recall` last knew of and had no outcome for. */
  private unanswered: CostlyArgument | undefined = undefined;

  constructor(
    private readonly memory: ArgumentMemory,
    private readonly scope: Scope,
    private readonly meter: Meter,
  ) {}

  /** What an argument would expand to above the context `top`, if that is known. */
  recall(tokens: Tokens, top: Context | undefined): ArgumentOutcome | undefined {
    // A recording must see all its names.
    this.unanswered = this.recording ? undefined : this.memory.find(tokens);
    return this.unanswered?.outcomes.find((outcome) => this.fits(outcome, top) && this.stillMean(outcome.meanings));
  }

  /** The argument that could not be recalled is about to be expanded. */
  began(argument: Context): void {
    const { unanswered, meter } = this;
    this.startedAt[argument.depth] = meter.work;
    if (unanswered && unanswered.recordings++ < MOST_RECORDINGS)
      this.recording = new Recording(unanswered, argument, meter.steps);
  }

  /** `isSound` is false if there has been a problem, which a recall would not report. */
  finished(argument: Context, endsInSpace: boolean, isSound: boolean): void {
    const { recording, meter, memory } = this;
    const work = meter.work - this.startedAt[argument.depth];
    if (recording?.context !== argument) {
      if (work >= COSTLY_WORK) memory.addCostly(argument.tokens);
      return;
    }
    this.recording = undefined;
    const { macros, calls, depth, held } = recording;
    // A built-in macro, such as `__LINE__`, depends on more than names.
    if (!isSound || [...macros].some(({ directive }) => !directive)) return;
    // The argument's own replacements are over, so a macro that is disabled now was so from outside.
    const meanings = [...recording.names.values()].map((name): Meaning => {
      const macro = this.scope.macroFor(name);
      return { name, macro, disabled: macro?.disabled ?? false };
    });
    const cost = { steps: meter.steps - recording.firstStep, work, depth, held };
    const tokens = argument.output as Tokens;
    memory.addOutcome(recording.costly, { meanings, tokens, endsInSpace, macros, calls, ...cost });
  }

  /** Near a limit the argument is run, to stop just where it would. */
  private fits({ work, depth, held }: ArgumentOutcome, top: Context | undefined): boolean {
    const { meter } = this;
    const { limits } = meter;
    if (meter.work + work > meter.stopAt) return false;
    return (top?.depth ?? 0) + depth < limits.nesting && (top?.held ?? 0) + held <= limits.resultSize;
  }

  private stillMean(meanings: readonly Meaning[]): boolean {
    return meanings.every(({ name, macro, disabled }) => {
      const now = this.scope.macroFor(name);
      return now === macro && (now?.disabled ?? false) === disabled;
    });
  }
}
