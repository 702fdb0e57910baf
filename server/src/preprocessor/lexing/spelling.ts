/** Turns tokens back into text that lexes as the same tokens. */
import { isWordCharacter } from './characters';
import type { Dialect } from './dialect';
import { Lexer } from './lexer';
import { type Token, TokenKind, type Tokens } from './token';

const LITERAL_PREFIX = /^(?:u8|[uUL])?R?$/;
/** A string that grows by `+=` keeps an object for each piece, and a result may have millions. */
const PIECES_PER_JOIN = 4096;

/** On one line, with the source's spacing. Stops after the token that passes `most` characters. */
export function spell(tokens: Tokens, dialect: Dialect, most = Infinity): string {
  let text = '';
  const pieces: string[] = [];
  for (let i = 0, length = 0; i < tokens.length && length <= most; i++) {
    const token = tokens[i];
    const isSpaced = i > 0 && needsSpace(tokens[i - 1], token, dialect);
    if (isSpaced) pieces.push(' ');
    pieces.push(token.text);
    length += token.text.length + Number(isSpaced);
    if (pieces.length >= PIECES_PER_JOIN) text += pieces.splice(0).join('');
  }
  return text + pieces.join('');
}

export function needsSpace(left: Token, right: Token, dialect: Dialect): boolean {
  return right.spaceBefore || wouldFuse(left, right, dialect);
}

/** Whether two tokens written with nothing between them could be read as others. */
export function wouldFuse(left: Token, right: Token, dialect: Dialect): boolean {
  if (isCallPunctuator(left) || isCallPunctuator(right)) return false;
  const wereNeighbours =
    left.anchor === right.anchor && left.end === right.start && left.end - left.start === left.text.length;
  if (wereNeighbours && left.anchor && right.end - right.start === right.text.length && !left.origin && !right.origin)
    return false;
  // A literal with a prefix starts like a word too.
  const isWord =
    right.kind === TokenKind.Identifier || right.kind === TokenKind.Number || isWordCharacter(right.text.charCodeAt(0));
  if (left.kind === TokenKind.Identifier && right.kind === TokenKind.Punctuator) return false;
  if (left.kind === TokenKind.Other && left.text.length === 1) return isWord && left.text === '\\';
  if (left.kind !== TokenKind.Punctuator && isWord) return true;
  // In another standard these would be a digit separator and a prefix.
  if (left.kind === TokenKind.Number && right.kind === TokenKind.Character) return true;
  if (left.kind === TokenKind.Identifier) return right.kind === TokenKind.Other || LITERAL_PREFIX.test(left.text);
  const joined = left.text + right.text;
  // These need a third token to form something: `...`, `%:%:`, a trigraph.
  if (joined === '..' || joined.startsWith('%:%') || joined === '??') return true;
  if (left.kind === TokenKind.Punctuator && right.kind === TokenKind.Identifier) return false;
  if (left.kind === TokenKind.String || left.kind === TokenKind.Character) return false;
  const first = new Lexer(joined, dialect).next();
  return first?.start !== 0 || first.end !== left.text.length || joined === '<::';
}

function isCallPunctuator({ kind }: Token): boolean {
  return kind === TokenKind.OpenParen || kind === TokenKind.CloseParen || kind === TokenKind.Comma;
}

/** Cuts source text short for use in a message. */
export function excerpt(text: string, length = 40): string {
  const line = text.slice(0, length + 1).replace(/[\r\n]/g, ' ');
  return line.length > length ? `${line.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…` : line;
}
