/** Evaluates a result that is a constant expression, by C's rules and with the target's types: `(4 * 1024)` is 4096. */
import type { Tokens } from '../../preprocessor/lexing/token';
import { evaluateCondition } from '../../preprocessor/unit/condition';
import { type Passage, placeIn } from '../calls/passage';
import { Code } from '../syntax/code';
import { type Expression, parseWhole } from '../syntax/expression';
import { Evaluator } from './evaluator';
import { joinStrings } from './literals';
import { targetOf, type Type } from './types';

export type Value =
  | { readonly kind: 'integer'; readonly value: bigint; readonly type: Type; readonly overflowed: boolean }
  /** An `object` is what an address points to, as a device register's macro is. */
  | { readonly kind: 'address' | 'object'; readonly value: bigint }
  | { readonly kind: 'string'; readonly value: string };

/** A longer result would hold up the hover. */
const MOST_TOKENS = 50_000;

/** The value of a result, if it is a constant. */
export function valueOf(tokens: Tokens, passage: Passage): Value | undefined {
  if (tokens.length === 0 || tokens.length > MOST_TOKENS) return undefined;
  if (passage.directive?.hasExpression) return valueInCondition(tokens, passage);
  const code = new Code(tokens, passage.unit.dialect);
  const whole = parseWhole(code, { start: 0, end: code.length });
  if (!whole) return undefined;
  const expression = withoutParentheses(whole);
  const string = expression.kind === 'literal' && joinStrings(tokens.slice(expression.start, expression.end));
  if (string) return { kind: 'string', value: string };

  const isObject = expression.kind === 'prefix' && expression.operator === '*';
  const evaluator = new Evaluator(code, targetOf(passage.unit));
  const { type, value } = evaluator.evaluate(isObject ? expression.operand : expression) ?? {};
  if (!type || typeof value !== 'bigint') return undefined;
  if (type.kind === 'pointer') return { kind: isObject ? 'object' : 'address', value };
  return isObject ? undefined : { kind: 'integer', value, type, overflowed: evaluator.overflowed };
}

function valueInCondition(tokens: Tokens, passage: Passage): Value | undefined {
  const { result, zeroed } = evaluateCondition(tokens, tokens[0], placeIn(passage));
  if (!result || zeroed.length > 0) return undefined;
  const { value, unsigned } = result;
  const type = { ...targetOf(passage.unit).int, name: unsigned ? 'uintmax_t' : 'intmax_t', bits: 64, unsigned };
  return { kind: 'integer', value, type, overflowed: false };
}

function withoutParentheses(expression: Expression): Expression {
  while (expression.kind === 'parentheses') expression = expression.operand;
  return expression;
}
