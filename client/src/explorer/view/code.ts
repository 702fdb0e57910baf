/** Source text, in colour. */
import type { MarkedText, Sentence, ShownToken } from '../../../../server/src/protocol';
import { type Child, element } from './dom';

export function tokenElement({ text, class: kind, blocked }: ShownToken): HTMLElement {
  return element(
    'span',
    { class: blocked ? 'token blocked' : `token ${kind}`, title: blocked, 'aria-description': blocked },
    text,
  );
}

export function tokenNodes(tokens: readonly ShownToken[]): Child[] {
  return tokens.flatMap((token, i) => [i > 0 && gapBefore(token, tokens[i - 1]), tokenElement(token)]);
}

/** A long call with no spaces may break after a comma or a `(`, and between `)` and `(`. */
export function gapBefore({ gap, text }: ShownToken, previous: ShownToken | undefined): Child {
  const mayBreak = previous?.text === ')' ? text === '(' : /^[,(]$/.test(previous?.text ?? '') && text !== ')';
  return gap || (mayBreak && element('wbr'));
}

export function markedNodes({ tokens, marked: { start, end } }: MarkedText, tag: 'del' | 'ins' | 'mark'): Child[] {
  const changed =
    start < end
      ? element(tag, {}, ...tokenNodes(tokens.slice(start, end)))
      : element(tag, { class: 'nothing' }, 'nothing');
  const gap = (index: number): Child =>
    index > 0 && index < tokens.length && gapBefore(tokens[index], tokens[index - 1]);
  return [
    ...tokenNodes(tokens.slice(0, start)),
    start < end ? gap(start) : start > 0 && ' ',
    changed,
    start < end || start > 0 ? gap(end) : ' ',
    ...tokenNodes(tokens.slice(end)),
  ];
}

export function inlineCode(tokens: readonly ShownToken[]): HTMLElement {
  return element('code', { class: 'code' }, ...tokenNodes(tokens));
}

export function sentenceNodes(sentence: Sentence): Child[] {
  return sentence.map((part) => (typeof part === 'string' ? part : element('code', {}, part.code)));
}

/** Scrolls a box by whole lines, so that `part` is in its middle, or starts at its top if it is too tall for that. */
export function centre(box: HTMLElement, part: Element | null): void {
  if (!part) return;
  const line = parseFloat(getComputedStyle(box).lineHeight);
  const { top, height } = part.getBoundingClientRect();
  const firstLine = Math.round((box.scrollTop + top - box.getBoundingClientRect().top - box.clientTop) / line);
  const spareLines = Math.max(0, Math.round((box.clientHeight - height) / line));
  box.scrollTop = (firstLine - Math.floor(spareLines / 2)) * line;
}
