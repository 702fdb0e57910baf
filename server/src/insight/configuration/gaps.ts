/** Where our reading of a translation unit may differ from the real build's, and which names that puts in question. */
import type { Inclusion, Stretch } from '../../preprocessor/history/stretch';
import type { DirectiveProblem } from '../../preprocessor/history/unit-log';
import type { Unit } from '../../preprocessor/unit/unit';
import { countWhile } from '../../preprocessor/work/sorted';
import type { Passage } from '../calls/passage';
import { type Branch, Branches, headOf } from './branches';
import { conditionsUpTo, couldTurn } from './tested-names';
import type { Entry } from '../../preprocessor/history/macro-history';

export type Gap =
  | { readonly code: 'missing-header'; readonly sequence: number; readonly problem: DirectiveProblem }
  | { readonly code: 'guessed-header'; readonly sequence: number; readonly inclusion: Inclusion }
  /** A header's `#error` shows that some setting is lacking, and that could have come at any point. */
  | { readonly code: 'unconfigured'; readonly sequence: -1; readonly problem: DirectiveProblem };

/** The gap through which the real build may give a name another meaning. */
export interface Suspicion {
  readonly gap: Gap;
  readonly name: string;
  /** Whether we have a definition of it, from a guessed header. */
  readonly defined: boolean;
}

/** Compilers define these to say who they are and what they build for. A project's header does not. */
const COMPILERS_NAME = new RegExp(
  '^(?:__\\w+__|__[a-z]\\w*|_WIN(?:32|64|32_WCE)|_MSC_\\w+|_MSVC_\\w+|_M_\\w+|_AIX\\w*|_ARCH_\\w+|_CRAY\\w*|' +
    '__(?:ARM|ARMCC|STDC|CC|INTEL|SUNPRO|TI|PGI|NVCOMPILER|COSMOPOLITAN)(?:_\\w+)?|_[A-Z][a-z]\\w*)$',
);
/** How long a chain of definitions that chose each other is followed. */
const MOST_LINKS = 40;

export function gapsIn(unit: Unit): Gap[] {
  const gaps: Gap[] = [];
  for (const problem of unit.problems) {
    const { code, stretch } = problem;
    if (code === 'missing-header') gaps.push({ code, sequence: stretch.sequence, problem });
    if (code === 'error-directive' && stretch.inclusion.depth > 0)
      gaps.push({ code: 'unconfigured', sequence: -1, problem });
  }
  for (const inclusion of unit.inclusions) {
    if (isGuessed(inclusion))
      gaps.push({ code: 'guessed-header', sequence: inclusion.stretches[0].sequence, inclusion });
  }
  return gaps.sort((a, b) => a.sequence - b.sequence);
}

function isGuessed({ found }: Inclusion): boolean {
  return found.inWorkspace?.guessed === true;
}

/** Traces a name to a gap, for someone who stands at one place. */
export class GapTracer {
  private readonly branches: Branches;
  private readonly byConditional = new Map<Stretch, Map<number, Suspicion | undefined>>();
  private links = 0;

  constructor(
    private readonly passage: Passage,
    readonly gaps: readonly Gap[],
  ) {
    this.branches = new Branches(passage);
  }

  /** For a name as it is in the stretch `sequence`, whether it is a macro there or not. */
  ofName(name: string, sequence: number): Suspicion | undefined {
    const entry = this.passage.unit.history.find(name)?.at(sequence);
    const behind = entry && this.ofEntry(entry, sequence);
    const isKeyword = this.passage.unit.dialect.booleans && (name === 'true' || name === 'false');
    if (behind || entry?.defined || isKeyword || COMPILERS_NAME.test(name)) return behind;
    // After an `#undef`, only a later gap can have defined it again.
    const open = this.gaps.slice(
      0,
      countWhile(this.gaps, (gap) => gap.sequence < sequence),
    );
    const since = entry ? open.filter((gap) => gap.sequence >= entry.sequence) : open;
    const gap = since.find(({ code }) => code === 'missing-header') ?? since.at(0);
    return gap && { gap, name, defined: false };
  }

  ofEntry(entry: Entry, sequence: number): Suspicion | undefined {
    if (!entry.directive) return undefined;
    const home = this.passage.unit.log[entry.sequence].inclusion;
    const gap = this.guessAround(home);
    if (gap) return { gap, name: entry.slot.name, defined: true };
    for (const branch of this.branches.behind(entry, sequence)) {
      const suspicion = this.ofBranch(branch, entry.slot.name);
      if (suspicion) return suspicion;
    }
    return undefined;
  }

  /** `defines` is the macro that the branch is of interest for. */
  ofBranch(branch: Branch, defines?: string): Suspicion | undefined {
    const head = headOf(branch);
    const known = this.byConditional.get(head) ?? new Map<number, Suspicion | undefined>();
    this.byConditional.set(head, known);
    if (!known.has(branch.directive.index) && this.links < MOST_LINKS) {
      this.links++;
      known.set(branch.directive.index, this.trace(branch, head));
      this.links--;
    }
    const suspicion = known.get(branch.directive.index);
    // A system header's `#ifndef NULL` makes room for other system headers, which define it alike.
    return branch.inclusion.system && suspicion?.name === defines ? undefined : suspicion;
  }

  private trace(branch: Branch, { sequence }: Stretch): Suspicion | undefined {
    // System headers talk to each other through reserved names, hundreds of them.
    const counts = (name: string): boolean => !branch.inclusion.system || !name.startsWith('_');
    for (const { outcome } of conditionsUpTo(branch, this.passage.unit)) {
      const found = couldTurn(outcome, ({ token: { name } }) =>
        counts(name) ? this.ofName(name, sequence) : undefined,
      );
      if (found) return found;
    }
    return undefined;
  }

  /** A guessed header is also in question for what it includes from beside it. What it takes from the system is not. */
  private guessAround(home: Inclusion): Gap | undefined {
    for (
      let inclusion: Inclusion | undefined = home;
      inclusion && !inclusion.system;
      inclusion = inclusion.from?.inclusion
    ) {
      const guessed = inclusion;
      if (isGuessed(guessed)) return this.gaps.find((gap) => 'inclusion' in gap && gap.inclusion === guessed);
      if (guessed.found.inWorkspace) return undefined;
    }
    return undefined;
  }
}
