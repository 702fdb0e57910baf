import type { Dialect } from '../lexing/dialect';
import { tokenize } from '../lexing/lexer';
import { destringize } from '../lexing/literals';
import { TokenKind, type Tokens } from '../lexing/token';

/** `__pragma` is Microsoft's. */
export function isPragmaOperator(name: string): boolean {
  return name === '_Pragma' || name === '__pragma';
}

/** The tokens of the pragma that an operator stands for, if its operand is well formed. */
export function pragmaOf(operator: string, operand: Tokens, dialect: Dialect): Tokens | undefined {
  if (operator === '__pragma') return operand;
  const isString = operand.length === 1 && operand[0].kind === TokenKind.String;
  return isString ? tokenize(destringize(operand[0].text), dialect) : undefined;
}
