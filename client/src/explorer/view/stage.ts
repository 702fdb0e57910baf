/** The sentence, and the text before and after the change. */
import type { Frame, MarkedText } from '../../../../server/src/protocol';
import { centre, markedNodes, sentenceNodes } from './code';
import { element, fill } from './dom';

export class Stage {
  readonly root: HTMLElement;
  private readonly sentence = element('p', { class: 'sentence', role: 'status' });
  private readonly before = new TextBox('Before', 'del');
  private readonly after = new TextBox('After', 'ins');

  constructor() {
    this.root = element('section', { class: 'stage' }, this.sentence, this.before.root, this.after.root);
  }

  show(frame: Frame): void {
    this.root.classList.toggle('failed', frame.failed);
    this.sentence.classList.remove('remark');
    fill(this.sentence, ...sentenceNodes(frame.sentence));
    this.before.show(frame.before);
    this.after.show(frame.after);
    // Both boxes keep the greatest height so far, so that nothing below them jumps from step to step.
    const height = Math.max(this.before.height, this.after.height, this.keptHeight);
    this.root.style.setProperty('--text-height', `${height}px`);
    this.before.revealChange();
    this.after.revealChange();
  }

  /** In place of the sentence, until the next step. */
  remark(text: string): void {
    this.sentence.classList.add('remark');
    fill(this.sentence, text);
  }

  forgetHeight(): void {
    this.root.style.removeProperty('--text-height');
  }

  private get keptHeight(): number {
    return parseFloat(this.root.style.getPropertyValue('--text-height')) || 0;
  }
}

class TextBox {
  readonly root: HTMLElement;
  private readonly text = element('div');
  private readonly box: HTMLElement;

  constructor(
    label: string,
    private readonly tag: 'del' | 'ins',
  ) {
    this.box = element('div', { class: 'code box', role: 'region', tabindex: 0, 'aria-label': label }, this.text);
    this.root = element('div', { class: 'side' }, element('h2', { 'aria-hidden': true }, label), this.box);
    new ResizeObserver(() => this.revealChange()).observe(this.box);
  }

  get height(): number {
    return this.text.offsetHeight;
  }

  show(text: MarkedText): void {
    fill(this.text, ...markedNodes(text, this.tag));
  }

  revealChange(): void {
    centre(this.box, this.text.querySelector(this.tag));
  }
}
