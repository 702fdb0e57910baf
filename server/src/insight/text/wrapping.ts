/** Where to break a statement that is too long for one line. */
import { TokenKind, type Tokens } from '../../preprocessor/lexing/token';

/** The costs of a break, in columns that may as well stay empty. */
const NESTING_COST = 5;
const AFTER_OPENER_COST = 16;
const OPERATOR_COST = 12;
const AMONG_WORDS_COST = 36;

const STARTS_CLAUSE = /^(?:&&|\|\||[?:]|<<|if|else|__attribute__)$/;
const OPERATOR = /^(?:[-+/%|^]|[<>=!]=|>>)$/;

/**
 * The end of the first line of the tokens from `start` to `end`. `spaces` says which tokens have a space before them.
 * A line is longer than `room` only where it cannot be broken.
 */
export function lineEnd(tokens: Tokens, spaces: readonly boolean[], start: number, end: number, room: number): number {
  if (fits(tokens, spaces, start, end, room)) return end;
  let best = { index: end, cost: Infinity };
  let length = tokens[start].text.length;
  let depth = 0;
  for (let index = start + 1; index < end; index++) {
    const previous = tokens[index - 1].text;
    depth += Number(/^[([{]$/.test(previous)) - Number(/^[)\]}]$/.test(previous));
    const cost = costOfBreak(tokens, index, spaces[index]) + depth * NESTING_COST + room - length;
    if (cost <= best.cost && cost < Infinity) best = { index, cost };
    length += tokens[index].text.length + Number(spaces[index]);
    if (length > room && best.cost < Infinity) return best.index;
  }
  return end;
}

function fits(tokens: Tokens, spaces: readonly boolean[], start: number, end: number, room: number): boolean {
  let length = tokens[start].text.length;
  for (let index = start + 1; index < end && length <= room; index++)
    length += tokens[index].text.length + Number(spaces[index]);
  return length <= room;
}

function costOfBreak(tokens: Tokens, index: number, isSpaced: boolean): number {
  const previous = tokens[index - 1];
  const { kind, text } = tokens[index];
  if (/^[;,)\]{]$/.test(text) && previous.text !== ',') return Infinity;
  if (previous.kind === TokenKind.Comma || previous.text === ';') return 0;
  if (previous.kind === TokenKind.OpenParen) {
    return tokens[index - 2]?.kind === TokenKind.Identifier ? AFTER_OPENER_COST : AMONG_WORDS_COST;
  }
  if (previous.kind === TokenKind.CloseParen && (text === '.' || text === '->')) return OPERATOR_COST;
  if (!isSpaced) return Infinity;
  const joinsLiterals = previous.kind === TokenKind.String && kind === TokenKind.String;
  if (previous.text === '=' || joinsLiterals || STARTS_CLAUSE.test(text)) return NESTING_COST;
  return OPERATOR.test(text) || previous.kind === TokenKind.CloseParen ? OPERATOR_COST : AMONG_WORDS_COST;
}
