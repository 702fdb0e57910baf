import { Assertions } from './assertions';
import { builtinMacro, STANDARD_BUILTINS } from './builtins';
import type { Clock } from './clock';
import { CodePass } from './code-pass';
import { ConditionCache } from './condition-cache';
import { CounterMarks } from './counter-marks';
import { type Dialect, dialectOf } from './dialect';
import type { Directive } from './directive';
import { DirectiveRunner } from './directive-runner';
import type { DirectiveChange } from './directive-scan';
import type { Build } from './environment';
import { HeaderSearch } from './header-search';
import type { Limits } from './limits';
import type { CharacterTypes } from './literals';
import { MacroHistory } from './macro-history';
import { Pragmas } from './pragmas';
import { characterTypesOf, MACRO_FILES, preludeOf } from './prelude';
import type { Problem } from './problem';
import { Questions } from './questions';
import { Runaways } from './runaways';
import type { FileChange, Files, SourceFile } from './source-file';
import { Flow, type FoundFile, Inclusion, type LineMap, Stretch } from './stretch';
import { type Task, WORK_SLICE } from './task';

export interface UnitOptions {
  readonly file: SourceFile;
  /** The source file's path as the user reached it. */
  readonly path: string;
  readonly build: Build;
  readonly files: Files;
  readonly limits: Limits;
  readonly clock: Clock;
  /** Takes one branch as active whatever the conditions say: an inclusion's ordinal, and the index of the branch's directive. */
  readonly assumed?: { readonly inclusion: number; readonly branch: number };
}

export interface DirectiveProblem extends Problem {
  /** The stretch that ends at the directive; for a missing `#endif`, the last of its file. */
  readonly stretch: Stretch;
  readonly directive: Directive;
}

/** What running a directive, and reading a character of a header, cost in an expander's units of work. */
const DIRECTIVE_WORK = 40;
const CHARACTER_WORK = 1 / 8;

/** A translation unit as a log of the stretches between its directives. It runs directives only, unless code can affect them. */
export class Unit {
  readonly build: Build;
  readonly files: Files;
  readonly limits: Limits;
  readonly clock: Clock;
  readonly dialect: Dialect;
  readonly characterTypes: CharacterTypes;
  readonly mainSpelling: string;
  readonly history = new MacroHistory();
  readonly pragmas = new Pragmas(this.history);
  readonly conditions = new ConditionCache(this.history);
  readonly assertions: Assertions;
  readonly runaways: Runaways;
  readonly questions: Questions;
  readonly headers: HeaderSearch;
  readonly counterMarks = new CounterMarks(this);
  readonly log: Stretch[] = [];
  readonly inclusions: Inclusion[] = [];
  readonly problems: DirectiveProblem[] = [];
  /** Whether code is expanded along with the directives, because a `_Pragma` or `__COUNTER__` ties them together. */
  thorough = false;
  /** Directives run so far, for the tests that count work. */
  directivesRun = 0;
  /** What the directives have cost so far. It decides when to pause. */
  work = 0;
  /** Goes up whenever an answer may have changed. */
  revision = 0;
  private readonly byFile = new Map<SourceFile, Inclusion[]>();
  /** The predefined macros, the command line and the source file, read in turn. */
  private readonly roots: readonly FoundFile[];
  /** The stretches whose closing directive used `__LINE__`, and so depends on the code above it. */
  private lineSensitive: Stretch[] = [];
  private complete = false;
  private wantsThorough = false;
  private codePass: CodePass | undefined = undefined;

  constructor(readonly options: UnitOptions) {
    const { build, path, file } = options;
    this.build = build;
    this.files = options.files;
    this.limits = options.limits;
    this.clock = options.clock;
    this.dialect = dialectOf(build);
    this.characterTypes = characterTypesOf(build);
    this.mainSpelling = build.fileSpelling ?? path;
    this.assertions = new Assertions(build);
    this.runaways = new Runaways(this.limits);
    this.questions = new Questions(build.compiler);
    this.headers = new HeaderSearch(build, this.files, this.dialect.clang);
    this.roots = [...preludeOf(build), { file, path, spelling: this.mainSpelling, nextDirectory: -1, system: false }];
    for (const name of new Set([...STANDARD_BUILTINS, ...build.compiler.builtinNames])) {
      this.history.record(name, 0, undefined, true, builtinMacro(name, this.dialect));
    }
    this.enter(this.roots[0], undefined);
  }

  /** The source file's own inclusion. The unit must be settled. */
  get main(): Inclusion {
    return this.inclusionsOf(this.options.file).find((inclusion) => !inclusion.from) as Inclusion;
  }

  get settled(): boolean {
    return this.complete && !this.questions.pending;
  }

  inclusionsOf(file: SourceFile): readonly Inclusion[] {
    return this.byFile.get(file) ?? [];
  }

  /** Whether a directive in the file uses `__LINE__`. */
  dependsOnLinesOf(file: SourceFile): boolean {
    return this.lineSensitive.some(({ inclusion }) => inclusion.file === file);
  }

  /** Brings the log to the end of the source file, with the compiler's answers in it. */
  *settle(): Task<void> {
    while (!this.settled) {
      if (this.complete) {
        const misled = yield* this.questions.settle();
        if (misled < this.log.length) this.undoFrom(this.log[misled], 0);
      } else {
        this.advance();
        if (!this.complete) yield;
      }
    }
  }

  /** Runs work that expands code, again if it had to guess an answer of the compiler's. */
  *withAnswers<T>(work: () => Task<T>): Task<T> {
    for (;;) {
      const { guesses } = this.questions;
      const result = yield* work();
      if (this.questions.guesses === guesses) return result;
      yield* this.settle();
    }
  }

  /** Adds one stretch to the log. False at the end of the source file. `counter` is the next value of `__COUNTER__`. */
  step(counter: number): boolean {
    const stretch = this.log[this.log.length - 1];
    const directive = stretch.closer;
    if (!directive) return this.leave(stretch);
    const runner = new DirectiveRunner(this, stretch, directive, counter);
    runner.run();
    this.directivesRun++;
    this.work += DIRECTIVE_WORK;
    if (runner.place?.usedLine) this.lineSensitive.push(stretch);
    if (runner.place?.usedCounter) {
      this.log[stretch.sequence + 1].counter = runner.place.counter;
      this.wantsThorough = true;
    }
    return true;
  }

  append(inclusion: Inclusion, after: number, flow: Flow, lineMap: LineMap | undefined): Stretch {
    const stretch = new Stretch(this.log.length, inclusion, after, flow, lineMap);
    this.log.push(stretch);
    inclusion.stretches.push(stretch);
    return stretch;
  }

  enter(found: FoundFile, from: Stretch | undefined): void {
    const inclusion = new Inclusion(found, found.file.scan(this.dialect), from, this.inclusions.length);
    if (found === this.roots[MACRO_FILES]) inclusion.silent = true;
    if (inclusion.scan.mayRunStatefulPragma) this.wantsThorough = true;
    this.inclusions.push(inclusion);
    const others = this.byFile.get(found.file);
    if (others) others.push(inclusion);
    else this.byFile.set(found.file, [inclusion]);
    if (!others) this.work += Math.ceil(found.file.text.length * CHARACTER_WORK);
    this.append(inclusion, -1, Flow.Active, undefined);
  }

  /** Undoes as little as an edit allows. */
  fileChanged({ file, start, directives }: FileChange): void {
    const inclusions = this.inclusionsOf(file);
    if (inclusions.length === 0) return;
    this.revision++;
    const { scan } = inclusions[0];
    const change = directives.get(scan) as DirectiveChange;
    // Only the stretches that begin before the change still have their indexes.
    const reaching = inclusions.flatMap(
      ({ stretches }) =>
        stretches.find((stretch) => stretch.after >= change.index || stretch.before >= change.index) ?? [],
    );
    if (reaching.length === 0) return;
    const first = reaching.reduce((a, b) => (a.sequence <= b.sequence ? a : b));
    if (scan.mayRunStatefulPragma && !this.thorough) return this.becomeThorough();
    if (this.thorough || this.changesHistory(change)) return this.undoFrom(first, start);
    this.counterMarks.dropFrom(first, start);
    const sensitive = this.lineSensitive.find(
      ({ inclusion, sequence }) => inclusion.file === file && sequence >= first.sequence,
    );
    if (sensitive) this.undoFrom(sensitive, start);
  }

  /** From now on code is expanded along with the directives. The unit must be settled again. */
  becomeThorough(): void {
    this.thorough = true;
    this.undoFrom(this.log[0], 0);
  }

  dispose(): void {
    this.history.dispose();
  }

  private changesHistory({ removed, added }: DirectiveChange): boolean {
    if (removed.length === 0 && added.length === 0) return false;
    if (removed.length !== 1 || added.length !== 1) return true;
    const [old, replacement] = [removed[0], added[0]];
    const keepsName = old.keyword === 'define' && replacement.keyword === 'define' && old.name === replacement.name;
    return !keepsName || !this.history.redefine(old, replacement);
  }

  private advance(): void {
    if (this.thorough) {
      this.codePass ??= CodePass.resume(this, this.counterMarks.last);
      this.complete = !this.codePass.skim();
      return;
    }
    const pauseAt = this.work + WORK_SLICE;
    while (this.work < pauseAt && !this.complete) this.complete = !this.step(0);
    if (this.wantsThorough) this.becomeThorough();
  }

  private leave(stretch: Stretch): boolean {
    const { from, found, scan } = stretch.inclusion;
    for (const directive of this.problems.at(-1)?.stretch === stretch ? [] : scan.unclosed) {
      const message = `#${directive.keyword} has no #endif.`;
      this.problems.push({
        code: 'unbalanced-conditional',
        message,
        token: directive.keywordToken,
        stretch,
        directive,
      });
    }
    if (from) {
      this.append(from.inclusion, from.before, Flow.Active, from.lineMap);
      return true;
    }
    const next = this.roots.at(this.roots.indexOf(found) + 1);
    if (next) this.enter(next, undefined);
    return next !== undefined;
  }

  /** Undoes all that depends on the text from `offset` in `stretch` on. */
  private undoFrom(stretch: Stretch, offset: number): void {
    this.counterMarks.dropFrom(stretch, offset);
    // With code in play, work can resume only where no call was open.
    const last = this.thorough ? (this.counterMarks.last?.stretch.sequence ?? 0) : stretch.sequence;
    while (this.log.length > last + 1) {
      const { inclusion } = this.log.pop() as Stretch;
      inclusion.stretches.pop();
      if (inclusion.stretches.length > 0) continue;
      this.inclusions.pop();
      this.byFile.get(inclusion.file)?.pop();
    }
    while ((this.problems.at(-1)?.stretch.sequence ?? -1) >= last) this.problems.pop();
    this.lineSensitive = this.lineSensitive.filter(({ sequence }) => sequence < last);
    this.history.truncate(last);
    this.pragmas.truncate(last);
    this.conditions.clear();
    this.assertions.truncate(last);
    this.runaways.truncate(last);
    this.questions.truncate(last);
    this.codePass = undefined;
    this.complete = false;
    this.revision++;
  }
}
