import { Char, isLineEnd, removeSplices } from '../../preprocessor/lexing/characters';
import { Cursor } from '../../preprocessor/lexing/cursor';
import { Token, TokenFlag, TokenKind, type Tokens } from '../../preprocessor/lexing/token';
import type { Passage } from '../calls/passage';
import { tokensBetween } from '../calls/walk';
import type { Span } from '../subject/span';
import { isLineComment } from '../text/layout';

interface Comment {
  readonly token: Token;
  /** The written tokens on either side of it. */
  readonly previous: Token;
  readonly next: Token;
}

/** The result with the call's comments among its tokens: each beside its neighbour in the call, or else at the front. */
export function withComments(result: Tokens, passage: Passage, span: Span): Tokens {
  if (!passage.inclusion.file.text.slice(span.start, span.end).includes('/')) return result;
  const indexes = new Map<number, number>();
  const anchor = passage.directive ?? passage.inclusion.file;
  result.forEach((token, i) => {
    if (token.anchor === anchor && !token.origin && !indexes.has(token.offset)) indexes.set(token.offset, i);
  });
  const placed = new Map<number, Token[]>();
  for (const { token, previous, next } of commentsIn(passage, span)) {
    const after = indexes.get(previous.offset);
    const before = indexes.get(next.offset);
    // A line comment belongs to what stands before it, and a block comment to what follows.
    const beside = isLineComment(token) ? (following(after) ?? before) : (before ?? following(after));
    placed.set(beside ?? 0, [...(placed.get(beside ?? 0) ?? []), token]);
  }
  const commented = result.flatMap((token, i) => {
    const comments = placed.get(i);
    return comments
      ? [
          comments[0].withSpace(token.spaceBefore || isLineComment(comments[0])),
          ...comments.slice(1),
          token.withSpace(true),
        ]
      : token;
  });
  return [...commented, ...(placed.get(result.length) ?? [])];
}

function following(index: number | undefined): number | undefined {
  return index === undefined ? undefined : index + 1;
}

function commentsIn(passage: Passage, span: Span): Comment[] {
  const { text } = passage.inclusion.file;
  const { dialect } = passage.unit;
  const written = tokensBetween(passage, span.start, span.end);
  const comments: Comment[] = [];
  for (let i = 1; i < written.length; i++) {
    const [previous, next] = [written[i - 1], written[i]];
    const cursor = new Cursor(text, dialect, previous.endOffset, next.offset);
    for (let code = cursor.peek(); code !== Char.End; code = cursor.peek()) {
      cursor.skipSplices();
      const start = cursor.offset;
      if (code !== Char.Slash || !cursor.skipComment()) {
        cursor.takeIf(code);
        continue;
      }
      const spelling = text.slice(start, cursor.offset);
      const spliced = isLineEnd(text.charCodeAt(cursor.offset)) && !spelling.startsWith('/*');
      const clean = (spliced ? removeSplices(spelling, dialect.trigraphs) : spelling).replace(/\r\n?/g, '\n');
      const token = new Token(TokenKind.Comma, clean, TokenFlag.SpaceBefore, undefined, 0, 0, undefined);
      comments.push({ token, previous, next });
    }
  }
  return comments;
}
