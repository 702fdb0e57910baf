/** Tokens that stand in no program and serve only to show a step. */
import { Token, TokenFlag, TokenKind, type Tokens } from '../../preprocessor/lexing/token';

/** Of a kind that never needs a space to keep it apart from its neighbours. */
function mark(text: string, kind: TokenKind, space: boolean): Token {
  return new Token(kind, text, space ? TokenFlag.SpaceBefore : TokenFlag.None, undefined, 0, 0, undefined);
}

export const ELLIPSIS = mark('…', TokenKind.Comma, true);

export function spaced(tokens: Tokens, space: boolean): Tokens {
  return tokens.length === 0 || tokens[0].spaceBefore === space ? tokens : tokens.with(0, respaced(tokens[0], space));
}

function respaced(token: Token, space: boolean): Token {
  return token.copy((token.flags & ~TokenFlag.SpaceBefore) | (space ? TokenFlag.SpaceBefore : 0), token.origin);
}

export function enclosed(open: string, tokens: Tokens, close: string): Tokens {
  return [mark(open, TokenKind.OpenParen, false), ...spaced(tokens, false), mark(close, TokenKind.CloseParen, false)];
}

/** An operand of `#` or `##`: `‹a + b›` if it has several tokens, and `‹›` if it has none. */
export function asOperand(tokens: Tokens): Tokens {
  return tokens.length === 1 ? tokens : enclosed('‹', tokens, '›');
}

export function firstOf(tokens: Tokens, most: number): Tokens {
  return tokens.length <= most ? tokens : [...tokens.slice(0, most), ELLIPSIS];
}

export function lastOf(tokens: Tokens, most: number): Tokens {
  return tokens.length <= most ? tokens : [ELLIPSIS, ...tokens.slice(-most)];
}
