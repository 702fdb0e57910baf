import type { Tokens } from './call';
import type { Directive } from './directive';
import { embed } from './embed';
import { readHeaderName, spellHeaderName } from './header-search';
import { describeLimit } from './limits';
import { destringize } from './literals';
import { conditionOf, expandOperands, namedConditionHolds } from './operands';
import { Place } from './place';
import { excerpt, type Problem, type ProblemCode } from './problem';
import { Flow, type FoundFile, type Inclusion, type LineMap, type Stretch } from './stretch';
import { TokenKind } from './token';
import type { Unit } from './unit';

/** Accepted by GCC or Clang, and with no effect on macros. */
const INERT_KEYWORDS = ['', 'warning', 'ident', 'sccs', 'assert', 'unassert'];

export const DIRECTIVE_KEYWORDS = [
  ...['define', 'undef', 'include', 'if', 'ifdef', 'ifndef', 'elif', 'else', 'endif', 'pragma', 'error', 'warning'],
  ...['line', 'elifdef', 'elifndef', 'embed', 'include_next', 'import'],
];

/** Runs the directive that ends a unit's last stretch, which begins the next stretch. */
export class DirectiveRunner {
  /** Where the directive expanded macros, if it did. */
  place: Place | undefined = undefined;

  constructor(
    private readonly unit: Unit,
    private readonly stretch: Stretch,
    private readonly directive: Directive,
    private readonly counter: number,
  ) {}

  run(): void {
    const { unit, directive, stretch } = this;
    const { keyword, name } = directive;
    if (keyword === 'define' || keyword === 'undef') {
      if (name !== '') unit.history.record(name, stretch.sequence + 1, directive, keyword === 'define');
      return this.proceed(Flow.Active);
    }
    if (directive.opensConditional || directive.continuesConditional || keyword === 'endif') return this.branch();
    if (keyword === 'include' || keyword === 'include_next' || keyword === 'import') return this.include();
    if (keyword === 'line') return this.proceed(Flow.Active, this.readLineMap());
    if (keyword === 'pragma') unit.pragmas.run(directive.operands, stretch.inclusion, stretch.sequence + 1);
    else if (keyword === 'embed') this.checkEmbed();
    else if (keyword === 'error') this.complain('error-directive', excerpt(directive.text.trim(), 200));
    else if (!INERT_KEYWORDS.includes(keyword))
      this.complain('unknown-directive', `#${excerpt(keyword)} is no directive.`);
    this.proceed(Flow.Active);
  }

  private proceed(flow: Flow, lineMap = this.stretch.lineMap): void {
    this.unit.append(this.stretch.inclusion, this.directive.index, flow, lineMap);
  }

  private branch(): void {
    const { directive, stretch } = this;
    if (directive.opener < 0) {
      this.complain('unbalanced-conditional', `#${directive.keyword} has no #if.`);
      return this.proceed(Flow.Active);
    }
    if (directive.keyword === 'endif') return this.proceed(Flow.Active);
    if (directive.next === stretch.inclusion.scan.directives.length) {
      this.complain('unbalanced-conditional', `#${directive.keyword} has no #endif.`);
    }
    if (!directive.opensConditional && stretch.flow !== Flow.Seeking) return this.proceed(Flow.Done);
    this.proceed((this.assumption() ?? this.holds()) ? Flow.Active : Flow.Seeking);
  }

  /** Where the unit is to take a given branch as active: whether this is one on the way to it. */
  private assumption(): boolean | undefined {
    const { assumed } = this.unit.options;
    const { inclusion } = this.stretch;
    const { directive } = this;
    if (assumed?.inclusion !== inclusion.ordinal || assumed.branch < directive.index) return undefined;
    if (assumed.branch < directive.next) return true;
    const { directives } = inclusion.scan;
    let end = directive.next;
    while (end < directives.length && directives[end].keyword !== 'endif') end = directives[end].next;
    return assumed.branch < end ? false : undefined;
  }

  private holds(): boolean {
    const { directive, unit, stretch } = this;
    if (directive.keyword === 'else') return true;
    if (directive.name !== '')
      return namedConditionHolds(directive, unit.history.isDefined(directive.name, stretch.sequence));
    const { holds, problem } = conditionOf(directive, this.openPlace());
    if (problem) this.report(problem);
    return holds;
  }

  private include(): void {
    const { unit, stretch, directive } = this;
    const found = this.findHeader();
    if (!found || unit.pragmas.isOnce(found.file)) return this.proceed(Flow.Active);
    if (directive.keyword === 'import') {
      unit.pragmas.markOnce(found.file, stretch.sequence + 1);
      if (unit.inclusionsOf(found.file).length > 0) return this.proceed(Flow.Active);
    }
    if (this.mayEnter(found)) unit.enter(found, stretch);
    else this.proceed(Flow.Active);
  }

  private findHeader(): FoundFile | undefined {
    const { unit, stretch, directive } = this;
    const { operands, keyword } = directive;
    const header = readHeaderName(operands.at(0)?.kind === TokenKind.HeaderName ? operands : this.expanded());
    if (!header || header.name === '') return this.complain('invalid-directive', `#${keyword} needs "name" or <name>.`);
    const found = unit.headers.find(header, stretch.inclusion, keyword === 'include_next');
    if (found && 'file' in found) return found;
    const message = found?.failure ?? `${excerpt(spellHeaderName(header), 200)} was not found.`;
    return this.report({ code: 'missing-header', message, token: operands[0] });
  }

  private mayEnter({ file }: FoundFile): boolean {
    const { unit } = this;
    const { inclusion } = this.stretch;
    const { limits } = unit;
    // Once a recursion has hit a limit it only unwinds; two self-includes would else take 2^depth inclusions.
    const overflowed = unit.lastOverflow;
    if (overflowed?.top === inclusion.top && isOpen(file, inclusion)) return false;
    const tooDeep = inclusion.depth + 1 >= limits.includeDepth;
    const tooMany = inclusion.depth > 0 && unit.inclusions.length - inclusion.top.ordinal >= limits.includeCount;
    if (!tooDeep && !tooMany) return true;
    if (overflowed?.top !== inclusion.top)
      this.complain('limit', describeLimit(tooDeep ? 'includeDepth' : 'includeCount', limits));
    return false;
  }

  private readLineMap(): LineMap | undefined {
    const { directive, stretch } = this;
    const tokens = this.expanded();
    const digits = tokens.at(0)?.text.replaceAll("'", '') ?? '';
    if (!/^\d+$/.test(digits))
      return this.complain('invalid-directive', '#line needs a line number.') ?? stretch.lineMap;
    const name = tokens.at(1)?.kind === TokenKind.String ? destringize(tokens[1].text) : stretch.lineMap?.name;
    return { directive, line: Number(digits), name };
  }

  private checkEmbed(): void {
    const result = embed(this.expanded(), this.directive.tokens[1], this.openPlace());
    if ('code' in result) this.report(result);
  }

  private expanded(): Tokens {
    const { tokens, problems } = expandOperands(this.directive.operands, this.openPlace());
    for (const problem of problems) this.report(problem);
    return tokens;
  }

  private openPlace(): Place {
    if (!this.place) {
      this.place = new Place(this.unit, this.stretch, this.directive);
      this.place.consults = true;
      this.place.counter = this.counter;
    }
    return this.place;
  }

  private complain(code: ProblemCode, message: string): undefined {
    return this.report({ code, message, token: this.directive.tokens[1] });
  }

  private report(problem: Problem): undefined {
    this.unit.problems.push({ ...problem, stretch: this.stretch, directive: this.directive });
    return undefined;
  }
}

function isOpen(file: FoundFile['file'], innermost: Inclusion): boolean {
  for (let inclusion: Inclusion | undefined = innermost; inclusion; inclusion = inclusion.from?.inclusion) {
    if (inclusion.file === file) return true;
  }
  return false;
}
