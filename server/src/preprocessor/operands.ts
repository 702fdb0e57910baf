/** Macro expansion within a directive. */
import type { Tokens } from './call';
import { type ConditionValue, evaluateCondition } from './condition';
import type { Directive } from './directive';
import { Expander, Progress } from './expander';
import { describeLimit } from './limits';
import type { Place } from './place';
import type { Problem } from './problem';
import type { Token } from './token';
import { ListSource } from './token-stream';

/** A directive runs without a pause, so it gets only this share of the work limit. */
const DIRECTIVE_SHARE = 1 / 8;

export interface ExpandedOperands {
  readonly tokens: Token[];
  readonly problems: readonly Problem[];
}

export function expandOperands(operands: Tokens, place: Place): ExpandedOperands {
  const { limits } = place.unit;
  const most = limits.work * DIRECTIVE_SHARE;
  const expander = new Expander(new ListSource(operands), place);
  while (expander.run(most - expander.meter.work) !== Progress.End) {
    if (expander.meter.work < most) continue;
    expander.problems.push({ code: 'limit', message: describeLimit('work', limits), token: expander.root as Token });
    break;
  }
  return { tokens: expander.output, problems: expander.problems };
}

export interface Condition extends ConditionValue {
  /** The operands after macro expansion. */
  readonly tokens: Tokens;
  readonly holds: boolean;
}

/** For `#if`, `#ifdef`, `#ifndef` and their `#elif` forms. */
export function conditionOf(directive: Directive, place: Place): Condition {
  const {
    operands,
    tokens: [, keyword],
  } = directive;
  if (!directive.hasExpression) {
    const message = `#${directive.keyword} needs the name of a macro.`;
    const problem: Problem | undefined = directive.name
      ? undefined
      : { code: 'invalid-condition', message, token: operands.at(0) ?? keyword };
    return {
      tokens: operands,
      holds: namedConditionHolds(directive, place.unit.history.isDefined(directive.name, place.sequence)),
      problem,
      zeroed: [],
    };
  }
  const { tokens, problems } = expandOperands(operands, place);
  if (problems.length > 0) return { tokens, holds: false, problem: problems[0], zeroed: [] };
  const { result, problem, zeroed } = evaluateCondition(tokens, keyword, place);
  return { tokens, holds: result !== undefined && result.value !== 0n, result, problem, zeroed };
}

export function namedConditionHolds({ name, keyword }: Directive, isDefined: boolean): boolean {
  return name !== '' && isDefined !== keyword.endsWith('ndef');
}
