/** Fits tokens into a part of a line. */
import type { Dialect } from '../../preprocessor/lexing/dialect';
import { excerpt, needsSpace } from '../../preprocessor/lexing/spelling';
import { type Token, TokenKind, type Tokens } from '../../preprocessor/lexing/token';
import { tidied } from './layout';

/** More places than this leave no room for what stands around each. */
const MOST_PLACES = 2;
/** The neighbours without which a place cannot be read. */
const AROUND = [-2, -1, 0, 1, 2, 3, 4, 5];

/**
 * Keeps whole tokens around the first few that are of interest, and puts `…` for the rest:
 * `… *fetch_ ## audio(void) …`. With none of interest, it keeps the start.
 */
export function shorten(
  written: Tokens,
  width: number,
  dialect: Dialect,
  isOfInterest: (token: Token) => boolean = () => false,
): string {
  const tokens = tidied(written, dialect);
  const spell = (indexes: readonly number[], mostOfOne: (token: Token) => number): string => {
    const pieces = indexes.map((index, i) => {
      const text = shortenText(tokens[index].text, mostOfOne(tokens[index]));
      if (index > (i > 0 ? indexes[i - 1] + 1 : 0)) return `${i > 0 ? ' ' : ''}… ${text}`;
      return i > 0 && needsSpace(tokens[index - 1], tokens[index], dialect) ? ` ${text}` : text;
    });
    return pieces.join('') + (indexes.at(-1) === tokens.length - 1 ? '' : ' …');
  };
  if (tokens.length === 0) return '‹›';
  const whole = tokens.length <= width ? spell([...tokens.keys()], () => width) : undefined;
  if (whole !== undefined && whole.length <= width) return whole;

  const places = [...written.keys()].filter((index) => isOfInterest(written[index])).slice(0, MOST_PLACES);
  const mostOfOne = (token: Token): number => (token.kind === TokenKind.String ? width >> 1 : width - 4);
  const fits = (indexes: number[]): boolean => spell(indexes, mostOfOne).length <= width;
  const start = widest([0], tokens.length, fits);
  for (; ; places.pop()) {
    const shows = (kept: number[]): boolean =>
      places.every((place) => AROUND.every((step) => !tokens[place + step] || kept.includes(place + step)));
    const kept = shows(start) ? start : widest(places, tokens.length, fits);
    if (shows(kept) || places.length <= 1) return spell(trimmed(kept, tokens), mostOfOne);
  }
}

/** Drops the punctuation that would dangle at a cut, as in `… ) ? a : f( …`. */
function trimmed(indexes: readonly number[], tokens: Tokens): number[] {
  const kept = new Set(indexes);
  const isCut = (index: number): boolean => index >= 0 && index < tokens.length && !kept.has(index);
  const drop = (index: number): unknown => kept.size > 1 && kept.delete(index);
  for (const index of indexes) if (isCut(index - 1) && /^(?:[)\]},;]|::)$/.test(tokens[index].text)) drop(index);
  for (const index of indexes.toReversed())
    if (isCut(index + 1) && /^(?:[([<\u2039#]|::)$/.test(tokens[index].text)) drop(index);
  return [...kept];
}

/** The indexes nearest to the places, in order, for as long as they fit. */
function widest(places: readonly number[], count: number, fits: (indexes: number[]) => boolean): number[] {
  let kept = [places[0]];
  for (let distance = 0; distance < count; distance++) {
    for (const index of places.flatMap((place) => [place - distance, place + distance])) {
      if (index < 0 || index >= count || kept.includes(index)) continue;
      const wider = [...kept, index].sort((a, b) => a - b);
      if (!fits(wider)) return kept;
      kept = wider;
    }
  }
  return kept;
}

/** A literal that is cut keeps its closing quote, so that the colours of the lines after it stay right. */
export function shortenText(text: string, width: number): string {
  if (text.length <= width && !text.includes('\n') && !text.includes('\r')) return text;
  const line = text.slice(0, width + 1).replace(/\r\n?|\n/g, '⏎');
  if (text.length <= width) return line;
  // A cut raw string would have no closer, and a backslash would take the quote.
  const cut = excerpt(line.replace(/^(\w*)R"/, '$1"'), width - 1).replace(/\\+\u2026$/, '…');
  return cut.replace(/\\./g, '').split('"').length % 2 === 0 ? `${cut}"` : cut;
}
