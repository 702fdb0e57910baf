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

/** A long call with no spaces may break after its commas and opening parentheses. */
export function gapBefore({ gap }: ShownToken, previous: ShownToken | undefined): Child {
  return gap || (/^[,()]$/.test(previous?.text ?? '') && element('wbr'));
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

/** Scrolls a box, and nothing around it, so that `part` is in its middle, or starts at its top if it is too tall for that. */
export function centre(box: HTMLElement, part: Element | null): void {
  if (!part) return;
  const { top, height } = part.getBoundingClientRect();
  const margin = Math.max(parseFloat(getComputedStyle(box).paddingTop), (box.clientHeight - height) / 2);
  box.scrollTop += top - box.getBoundingClientRect().top - margin;
}
