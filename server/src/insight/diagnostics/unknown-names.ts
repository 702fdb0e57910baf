/** Below a header that is missing or guessed, any name may be a macro that we do not know. */
import type { Problem } from '../../preprocessor/expansion/problem';
import type { Inclusion, Stretch } from '../../preprocessor/history/stretch';
import { type Token, TokenKind } from '../../preprocessor/lexing/token';
import { conditionOf } from '../../preprocessor/unit/operands';
import { Place } from '../../preprocessor/unit/place';
import type { Task } from '../../preprocessor/work/task';
import { expand } from '../calls/expansion';
import { siteOf } from '../calls/site';
import { isIncludeGuard } from '../configuration/branches';
import { doubtAgainstWriting } from '../configuration/doubts';
import { gapsIn } from '../configuration/gaps';
import type { Finding } from '../notes/note';
import { branchAround, type Reading, type Subject } from '../subject/subject';

export class UnknownNames {
  /** The sequence number of the first gap or limit. */
  private readonly from: number;

  constructor(private readonly reading: Reading) {
    const limit = reading.unit.problems.find(({ code }) => code === 'limit');
    this.from = Math.min(limit?.stretch.sequence ?? Infinity, gapsIn(reading.unit).at(0)?.sequence ?? Infinity);
  }

  /** Whether the call of this name could have other text in the real build. */
  *mayChange(subject: Subject, name: Token): Task<boolean> {
    const site = this.from === Infinity ? undefined : yield* siteOf(subject, name);
    return site !== undefined && (yield* doubtAgainstWriting(yield* expand(site))) !== undefined;
  }

  /** Whether the problem could go away if one of its names were a macro. */
  mayHaveCaused({ code, call, operands, token }: Problem, stretch: Stretch): boolean {
    if (stretch.sequence <= this.from) return false;
    const isUnknown = (name: Token): boolean => this.isUnknown(name, stretch);
    if (code === 'invalid-condition') {
      const { closer } = stretch;
      const expanded = closer ? conditionOf(closer, new Place(this.reading.unit, stretch, closer)).tokens : [];
      const holdsUnknown = [...(closer?.operands ?? []), ...expanded].some(isUnknown);
      return isUnknown(token) || (holdsUnknown && token.kind !== TokenKind.String);
    }
    // The operands of a call that is written in the file are taken as they stand.
    if (!call || (call.name.anchor === stretch.inclusion.file && !call.name.origin)) return false;
    return (operands ?? call.arguments.flat()).some(isUnknown);
  }

  /** Whether the finding, or the definition that it blames, is in a branch that an unknown name has chosen. */
  choseBranchOf({ span, definition }: Finding): boolean {
    if (this.from === Infinity) return false;
    const { unit, inclusion } = this.reading;
    if (this.isInGuessedBranch(inclusion, span.start)) return true;
    const home = definition && unit.inclusionsOf(definition.file).at(0);
    return home !== undefined && definition !== undefined && this.isInGuessedBranch(home, definition.start);
  }

  private isInGuessedBranch(inclusion: Inclusion, offset: number): boolean {
    const { scan } = inclusion;
    for (let branch = branchAround(scan, offset); branch; branch = branchAround(scan, branch.start)) {
      const opener = scan.directives[branch.opener];
      const stretch = inclusion.stretchBefore(opener);
      if (stretch.sequence <= this.from || isIncludeGuard(opener, scan.directives)) continue;
      for (let test = opener; test && test.index <= branch.index; test = scan.directives[test.next]) {
        if (test.operands.some((name) => this.isUnknown(name, stretch))) return true;
      }
    }
    return false;
  }

  private isUnknown({ kind, name }: Token, { sequence }: Stretch): boolean {
    return kind === TokenKind.Identifier && name !== 'defined' && !this.reading.unit.history.isDefined(name, sequence);
  }
}
