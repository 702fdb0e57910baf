import { evaluateBuiltin } from './builtins';
import type { Call, Tokens } from './call';
import type { ConditionScope } from './condition';
import type { Dialect } from './dialect';
import type { Directive } from './directive';
import type { Scope } from './expander';
import { tokenize } from './lexer';
import type { Limits } from './limits';
import { type CharacterTypes, destringize } from './literals';
import type { Macro } from './macro';
import type { MacroHistory } from './macro-history';
import type { Stretch } from './stretch';
import { type Token, TokenKind } from './token';
import type { Unit } from './unit';

/** A place in a translation unit, as an expander sees it: the macros in force, and the values of the built-in ones. */
export class Place implements Scope, ConditionScope {
  readonly dialect: Dialect;
  limits: Limits;
  readonly inCondition: boolean;
  readonly inDirective: boolean;
  /** Which macros are in force. It follows `stretch` unless it is set apart. */
  sequence: number;
  /** The next value of `__COUNTER__`. */
  counter = 0;
  usedCounter = false;
  usedLine = false;
  /** Set while the directive pass depends on what is expanded here. */
  consults = false;
  /** The code reader's, if there is one. */
  onPragma: ((tokens: Tokens) => void) | undefined = undefined;
  private readonly history: MacroHistory;

  constructor(
    readonly unit: Unit,
    public stretch: Stretch,
    directive: Directive | undefined = undefined,
  ) {
    this.dialect = unit.dialect;
    this.limits = unit.limits;
    this.history = unit.history;
    this.sequence = stretch.sequence;
    this.inDirective = directive !== undefined;
    this.inCondition = directive?.hasExpression ?? false;
  }

  moveTo(stretch: Stretch): void {
    this.stretch = stretch;
    this.sequence = stretch.sequence;
    if (stretch.counter !== undefined) this.counter = stretch.counter;
  }

  macroFor(name: Token): Macro | undefined {
    const entry = this.history.slotOf(name).at(this.sequence);
    if (entry === undefined) return undefined;
    if (this.consults) entry.consulted = true;
    const macro = entry.parsed ?? entry.macro;
    return macro !== undefined && macro.problem === undefined ? macro : undefined;
  }

  isDefined(name: Token): boolean {
    return this.history.slotOf(name).at(this.sequence)?.defined ?? false;
  }

  evaluate(call: Call, step: number): Tokens {
    return evaluateBuiltin(this, call, step);
  }

  get characterTypes(): CharacterTypes {
    return this.unit.characterTypes;
  }

  get fileName(): string {
    return this.stretch.lineMap?.name ?? this.stretch.inclusion.found.spelling;
  }

  lineOf(site: Token): number {
    this.usedLine = true;
    const { lineMap, inclusion } = this.stretch;
    const line = inclusion.file.lineAt(site.offset);
    return lineMap ? lineMap.line + line - inclusion.file.lineAt(lineMap.directive.end) - 1 : line;
  }

  takeCounter(): number {
    this.usedCounter = true;
    return this.counter++;
  }

  ask(question: string): string {
    return this.unit.questions.answer(question, this.consults ? this.sequence : undefined);
  }

  runPragmaOperator(operand: Tokens): void {
    if (operand.length !== 1 || operand[0].kind !== TokenKind.String) return;
    this.onPragma?.(tokenize(destringize(operand[0].text), this.dialect));
  }
}
