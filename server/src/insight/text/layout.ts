/**
 * Formats results and counts for people to read. This file puts statements on lines of their own, and otherwise keeps
 * the source's spacing.
 */
import type { Dialect } from '../../preprocessor/lexing/dialect';
import { needsSpace } from '../../preprocessor/lexing/spelling';
import { type Token, TokenKind, type Tokens } from '../../preprocessor/lexing/token';

export interface LayoutStyle {
  /** One level of indentation. */
  readonly indent: string;
  /** A longer line is broken at a space, or after a comma. */
  readonly width: number;
}

export const READING_STYLE: LayoutStyle = { indent: '  ', width: 84 };

const FOLLOWS_BLOCK = new Set([';', ',', ')', '(', '.', 'else', 'catch']);
const ACCESS_LABELS = new Set(['public', 'protected', 'private']);

export function layOut(tokens: Tokens, dialect: Dialect, { indent, width }: LayoutStyle): string[] {
  const breaks = findBreaks(tokens);
  const lines: string[] = [];
  let line = '';
  let depth = 0;
  tokens.forEach((token, i) => {
    const previous = i > 0 ? tokens[i - 1] : undefined;
    const space = previous !== undefined && needsSpace(previous, token, dialect);
    const wraps = (space || previous?.kind === TokenKind.Comma) && line.length + wordLength(tokens, i) >= width;
    if (previous && (breaks.has(i) || wraps || isLineComment(previous))) {
      lines.push(line);
      depth = breaks.get(i) ?? depth;
      line = indent.repeat(Math.min(depth, width >> 2) + (breaks.has(i) ? 0 : 2));
    } else if (space) {
      line += ' ';
    }
    line += token.text;
  });
  return [...lines, line];
}

export function hasStatements(tokens: Tokens): boolean {
  return tokens.some(({ text }) => text === ';');
}

export function isLineComment({ text }: Token): boolean {
  return text.startsWith('//');
}

/** Up to the next place where a line may break. */
function wordLength(tokens: Tokens, start: number): number {
  let length = tokens[start].text.length;
  for (let i = start + 1; i < tokens.length && !tokens[i].spaceBefore && tokens[i - 1].kind !== TokenKind.Comma; i++) {
    length += tokens[i].text.length;
  }
  return length;
}

/** The indexes of the tokens that start a line, each with its depth. */
function findBreaks(tokens: Tokens): Map<number, number> {
  const { blocks, statementEnds } = findStatements(tokens);
  const breaks = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach(({ text }, i) => {
    const next = tokens.at(i + 1)?.text ?? '';
    if (statementEnds.has(i) || (text === ':' && ACCESS_LABELS.has(tokens[i - 1]?.text)))
      breaks.set(i + 1, open.length);
    if (ACCESS_LABELS.has(text) && next === ':') breaks.set(i, Math.max(0, open.length - 1));
    if (!blocks.has(i)) return;
    if (text === '{') return void breaks.set(i + 1, open.push(i));
    const endsDo = tokens[(open.pop() ?? 0) - 1]?.text === 'do';
    breaks.set(i, open.length);
    if (!endsDo && !FOLLOWS_BLOCK.has(next)) breaks.set(i + 1, open.length);
  });
  return breaks;
}

/** A pair of braces is a block if it holds statements; an initializer's stay on the line. */
function findStatements(tokens: Tokens): { blocks: Set<number>; statementEnds: Set<number> } {
  const blocks = new Set<number>();
  const statementEnds = new Set<number>();
  const scopes = [{ brace: -1, parentheses: 0 }];
  tokens.forEach(({ text }, i) => {
    const scope = scopes[scopes.length - 1];
    if (text === '(') scope.parentheses++;
    else if (text === ')') scope.parentheses = Math.max(0, scope.parentheses - 1);
    else if (text === '{') scopes.push({ brace: i, parentheses: 0 });
    else if (text === ';' && scope.parentheses === 0) {
      statementEnds.add(i);
      blocks.add(scope.brace);
    } else if (text === '}' && scopes.length > 1) {
      scopes.pop();
      if (blocks.has(scope.brace)) blocks.add(i).add(scopes[scopes.length - 1].brace);
    }
  });
  return { blocks, statementEnds };
}
