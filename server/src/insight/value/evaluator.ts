/** Evaluates constant expressions as a compiler folds them. */
import { arithmetic } from '../../preprocessor/unit/condition';
import type { Code, Run } from '../syntax/code';
import type { Expression } from '../syntax/expression';
import { words } from '../syntax/words';
import { type Constant, constantOf, sizeOfString } from './literals';
import type { Target, Type } from './types';

type Binary = Expression & { kind: 'binary' };

export const COMPARISONS = words('< > <= >= == !=');
const ARITHMETIC = words('+ - * / % & | ^');

export class Evaluator {
  /** Whether a signed result did not fit its type, and was wrapped. */
  overflowed = false;
  /** False in an operand that is not evaluated, where only the type counts. */
  private live = true;

  constructor(
    protected readonly code: Code,
    protected readonly target: Target,
  ) {}

  /** Nothing where a name or a type is unknown, and where the value is undefined. */
  evaluate(expression: Expression): Constant | undefined {
    switch (expression.kind) {
      case 'literal':
        return constantOf(this.code.tokens[expression.start], this.target) ?? this.unknown(expression);
      case 'name': {
        const name = this.code.text(expression.start);
        const isTruth = (name === 'true' || name === 'false') && expression.end === expression.start + 1;
        const isKeyword = isTruth && (this.target.dialect.cplusplus || this.target.dialect.year >= 2023);
        return isKeyword
          ? { type: this.target.basic('bool'), value: BigInt(name === 'true') }
          : this.unknown(expression);
      }
      case 'parentheses':
        return this.evaluate(expression.operand);
      case 'prefix':
        return this.prefix(expression);
      case 'cast': {
        const type = this.typeOf(expression.type);
        return type ? this.convert(this.evaluate(expression.operand), type) : this.unknown(expression);
      }
      case 'size':
        return this.sizeOf(this.typeOf(expression.type)) ?? this.unknown(expression);
      case 'binary':
        return this.chain(expression);
      case 'choice':
        return this.choice(expression);
      default:
        return this.unknown(expression);
    }
  }

  /** The value of a part that is no constant. */
  protected unknown(_expression: Expression): Constant | undefined {
    return undefined;
  }

  protected typeOf({ start, end }: Run): Type | undefined {
    return this.target.named(this.code.tokens.slice(start, end).map(({ text }) => text));
  }

  /** A long sum nests to the left, deeper than the call stack goes. */
  protected chain(last: Binary): Constant | undefined {
    const operations: Binary[] = [];
    let first: Expression = last;
    for (; first.kind === 'binary' && this.continuesChain(first, last); first = first.left) operations.push(first);
    return operations.reduceRight((left, operation) => left && this.binary(left, operation), this.evaluate(first));
  }

  protected continuesChain(_operation: Binary, _last: Binary): boolean {
    return true;
  }

  protected truth(holds: boolean): Constant {
    return { type: this.target.basic(this.target.dialect.cplusplus ? 'bool' : 'int'), value: BigInt(holds) };
  }

  private prefix(expression: Expression & { kind: 'prefix' }): Constant | undefined {
    const { operator } = expression;
    if (operator === 'sizeof') return this.sizeOfOperand(expression.operand) ?? this.unknown(expression);
    if (operator === '__extension__') return this.evaluate(expression.operand);
    if (!/^[-+~!]$/.test(operator)) return this.unknown(expression);
    const operand = this.evaluate(expression.operand);
    if (!operand || operand.type.kind === 'pointer') return undefined;
    const { value } = operand;
    if (operator === '!') return this.truth(!value);
    const type = this.target.promoted(operand.type);
    if (operator === '~') return typeof value === 'bigint' ? this.convert({ type, value: ~value }, type) : undefined;
    return this.result(operator === '-' ? -value : value, type);
  }

  private sizeOfOperand(operand: Expression): Constant | undefined {
    while (operand.kind === 'parentheses') operand = operand.operand;
    const bytes = sizeOfString(this.code.tokens.slice(operand.start, operand.end));
    return bytes === undefined ? this.sizeOf(this.evaluateIf(false, operand)?.type) : this.size(bytes);
  }

  private sizeOf(type: Type | undefined): Constant | undefined {
    return type && this.size(type.bits / this.target.byteBits);
  }

  private size(bytes: number): Constant | undefined {
    const type = this.target.named(['size_t']);
    return type && { type, value: BigInt(bytes) };
  }

  private choice({ test, yes, no }: Expression & { kind: 'choice' }): Constant | undefined {
    const holds = this.evaluate(test)?.value;
    if (holds === undefined) return undefined;
    const [a, b] = [this.evaluateIf(!!holds, yes), this.evaluateIf(!holds, no)];
    if (!a || !b || (a.type.kind === 'pointer') !== (b.type.kind === 'pointer')) return undefined;
    const keepsType = a.type === b.type && (this.target.dialect.cplusplus || a.type.kind === 'pointer');
    return this.convert(holds ? a : b, keepsType ? a.type : this.target.common(a.type, b.type));
  }

  private binary(left: Constant, operation: Binary): Constant | undefined {
    const { operator } = operation;
    if (operator === '&&' || operator === '||') {
      const decided = !!left.value === (operator === '||');
      const right = this.evaluateIf(!decided, operation.right);
      return right && this.truth(!!(decided ? left : right).value);
    }
    const isShift = operator === '<<' || operator === '>>';
    if (!isShift && !ARITHMETIC.has(operator) && !COMPARISONS.has(operator)) return this.unknown(operation);
    const right = this.evaluate(operation.right);
    if (!right || left.type.kind === 'pointer' || right.type.kind === 'pointer') return undefined;
    if (isShift) return this.shift(operator, left, right.value);
    const type = this.target.common(left.type, right.type);
    const [a, b] = [this.convert(left, type)?.value, this.convert(right, type)?.value];
    if (!b && (operator === '/' || operator === '%')) return this.undefinedValue(type);
    if (type.kind === 'floating' && /^[%&|^]$/.test(operator)) return undefined;
    // JavaScript spells these operators alike for numbers and for big integers.
    const value = arithmetic(operator, a as bigint, b as bigint);
    return typeof value === 'boolean' ? this.truth(value) : this.result(value, type);
  }

  private shift(operator: string, { type: own, value }: Constant, count: bigint | number): Constant | undefined {
    if (typeof value !== 'bigint' || typeof count !== 'bigint') return undefined;
    const type = this.target.promoted(own);
    if (count < 0n || count >= type.bits) return this.undefinedValue(type);
    return this.result(operator === '<<' ? value << count : value >> count, type);
  }

  private result(value: bigint | number, type: Type): Constant | undefined {
    const fitted = this.convert({ type, value }, type);
    if (this.live && type.kind === 'integer' && !type.unsigned && fitted?.value !== value) this.overflowed = true;
    return fitted;
  }

  private convert(constant: Constant | undefined, type: Type): Constant | undefined {
    if (!constant) return undefined;
    const { value } = constant;
    if (type.kind === 'floating') return { type, value: type.bits === 32 ? Math.fround(Number(value)) : Number(value) };
    if (type.name === 'bool') return { type, value: BigInt(!!value) };
    if (typeof value === 'number' && !Number.isFinite(value)) return this.undefinedValue(type);
    const whole = typeof value === 'number' ? BigInt(Math.trunc(value)) : value;
    const wrapped = type.unsigned ? BigInt.asUintN(type.bits, whole) : BigInt.asIntN(type.bits, whole);
    return typeof value === 'number' && wrapped !== whole ? this.undefinedValue(type) : { type, value: wrapped };
  }

  private undefinedValue(type: Type): Constant | undefined {
    return this.live ? undefined : { type, value: type.kind === 'floating' ? 0 : 0n };
  }

  private evaluateIf(evaluated: boolean, expression: Expression): Constant | undefined {
    const { live } = this;
    this.live &&= evaluated;
    const constant = this.evaluate(expression);
    this.live = live;
    return constant;
  }
}
