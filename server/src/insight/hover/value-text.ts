import { excerpt } from '../../preprocessor/lexing/spelling';
import type { Tokens } from '../../preprocessor/lexing/token';
import type { Value } from '../value';

const LONGEST_STRING = 400;
const MOST_BINARY_DIGITS = 32;

/** What a hover says of a value, beyond what its tokens show already. */
export function describeValue(value: Value | undefined, tokens: Tokens): string | undefined {
  if (!value) return undefined;
  if (value.kind === 'string') {
    const isJoined = tokens.filter(({ text }) => text.endsWith('"')).length > 1;
    return isJoined ? `= ${excerpt(value.value, LONGEST_STRING)}` : undefined;
  }
  if (value.kind !== 'integer')
    return `${value.kind === 'object' ? 'The object at' : '= the'} address ${hex(value.value)}`;

  const { type, overflowed } = value;
  const bits = BigInt.asUintN(type.bits, value.value);
  const written = tokens.map(({ text }) => text).filter((text) => text !== '(' && text !== ')');
  const isSmall = value.value > -10n && value.value < 10n;
  const isBitwise = written.some((text) => /^(?:<<|[|&^~]|0[xXbB].*)$/.test(text));
  if (isSmall && /^-?\d[uUlL]*$/.test(written.join(''))) return undefined;
  const forms = [String(value.value)];
  if (!isSmall || isBitwise) forms.push(hex(bits));
  if (isBitwise && bits > 1n && bits >> BigInt(MOST_BINARY_DIGITS) === 0n) forms.push(binary(bits));
  const remarks = [...(type.name === 'int' ? [] : [type.name]), ...(overflowed ? ['after a signed overflow'] : [])];
  return `= ${forms.join(' · ')}${remarks.length > 0 ? ` (${remarks.join(', ')})` : ''}`;
}

function hex(bits: bigint): string {
  return `0x${bits.toString(16).toUpperCase()}`;
}

/** In groups of four, with the separator of C23 and C++14. */
function binary(bits: bigint): string {
  const digits = bits.toString(2);
  return `0b${digits.padStart(Math.ceil(digits.length / 4) * 4, '0').replace(/\B(?=(?:\d{4})+$)/g, "'")}`;
}
