/** The result, and where each of its tokens came from. */
import type { Chain, Link, ShownToken } from '../../../../server/src/protocol';
import { gapBefore, sentenceNodes, tokenElement } from './code';
import { counted, element, fill, linkButton, number, onKeys, sourceLink } from './dom';
import { ask } from './host';
import { Queue } from './queue';
import type { Pane } from './tabs';

const HINT = 'Click a token to see where it came from.';
/** The chains of deeper pieces start closed. */
const OPEN_LEVELS = 2;

export class ResultPane implements Pane {
  readonly title = 'Result';
  private readonly notes = element('div', { class: 'notes' });
  private readonly list = element('div', {
    role: 'listbox',
    tabindex: 0,
    'aria-orientation': 'horizontal',
    'aria-label': 'Tokens of the result',
  });
  private readonly more = linkButton(() => this.queue.add(() => this.loadPage()), {});
  private readonly origin = element('div', {
    class: 'origin',
    role: 'region',
    'aria-label': 'Origin',
    'aria-live': 'polite',
  });
  readonly root = element(
    'div',
    { class: 'pane result-pane' },
    this.notes,
    element('div', { class: 'code box' }, this.list, this.more),
    this.origin,
  );
  private readonly queue = new Queue();
  private readonly chains = new Queue((busy) => (this.origin.ariaBusy = String(busy)));
  private tokens: HTMLElement[] = [];
  private lastToken: ShownToken | undefined;
  private selected: number | undefined;
  private steppedOver: string[] = [];
  private isStale = false;

  constructor(private readonly goToStep: (step: number) => void) {
    // A key waits for tokens that are still on their way.
    const to = (index: () => number) => () => this.queue.add(async () => this.select(index()));
    const by = (offset: number): (() => void) => to(() => (this.selected === undefined ? 0 : this.selected + offset));
    onKeys(this.list, {
      ArrowLeft: by(-1),
      ArrowRight: by(1),
      ArrowUp: to(() => this.onNextLine(-1)),
      ArrowDown: to(() => this.onNextLine(1)),
      Home: to(() => 0),
      End: to(() => this.tokens.length - 1),
      Enter: by(0),
    });
    this.list.addEventListener('click', ({ target }) => this.select(this.tokens.indexOf(target as HTMLElement)));
  }

  /** With `keepsPlace` the same token is selected again, if it is still there. */
  reset(notes: readonly string[], steppedOver: string[], keepsPlace: boolean): void {
    fill(this.notes, ...notes.map((note) => element('p', { class: 'banner' }, note)));
    this.steppedOver = steppedOver;
    if (!keepsPlace) this.selected = undefined;
    this.isStale = true;
    if (!this.root.hidden) this.entered(false);
  }

  entered(focus: boolean): void {
    if (focus) this.list.focus();
    if (!this.isStale) return;
    this.isStale = false;
    this.queue.add(async () => {
      const { selected } = this;
      await this.loadPage(0);
      this.selected = undefined;
      if (selected !== undefined && selected < this.tokens.length) return this.select(selected);
      this.list.removeAttribute('aria-activedescendant');
      fill(this.origin, element('p', { class: 'dim' }, this.tokens.length > 0 ? HINT : 'The result is empty.'));
    });
  }

  private async loadPage(start = this.tokens.length): Promise<void> {
    const { tokens = [], total = 0 } = (await ask('result', start)) ?? {};
    if (start === 0) {
      this.tokens = [];
      fill(this.list);
    }
    for (const token of tokens) {
      const id = `token-${this.tokens.length}`;
      const option = Object.assign(tokenElement(token), { id, role: 'option', ariaSelected: 'false' });
      const startsPage = start > 0 && this.tokens.length === start;
      this.list.append((startsPage ? '\n' : gapBefore(token, this.lastToken)) || '', option);
      this.tokens.push(option);
      this.lastToken = token;
    }
    this.more.hidden = this.tokens.length >= total;
    this.more.textContent = `Show more of the other ${counted(total - this.tokens.length, 'token')}`;
  }

  private select(index: number): void {
    const token = this.tokens[index];
    if (!token) return;
    if (this.selected !== undefined) this.tokens[this.selected]?.setAttribute('aria-selected', 'false');
    this.selected = index;
    token.ariaSelected = 'true';
    this.list.setAttribute('aria-activedescendant', token.id);
    token.scrollIntoView({ block: 'nearest' });
    this.chains.addLatest(async () => {
      const chain = await ask('origin', { token: index, steppedOver: this.steppedOver });
      if (!chain || this.selected !== index) return;
      const heading = element('p', { class: 'subject' }, element('code', {}, chain.text), ' was');
      fill(this.origin, heading, this.chainElement(chain, 0));
      this.origin.scrollTop = 0;
      token.scrollIntoView({ block: 'nearest' });
    });
  }

  /** The token just above or below the selected one, as the lines are wrapped now. */
  private onNextLine(direction: 1 | -1): number {
    if (this.selected === undefined) return 0;
    const boxOf = (index: number): DOMRect | undefined => this.tokens[index]?.getBoundingClientRect();
    const { top, left } = boxOf(this.selected) as DOMRect;
    let index = this.selected;
    while (boxOf(index)?.top === top) index += direction;
    const line = boxOf(index)?.top;
    const distance = (at: number): number => Math.abs((boxOf(at)?.left ?? Infinity) - left);
    while (boxOf(index + direction)?.top === line && distance(index + direction) < distance(index)) index += direction;
    return index;
  }

  private chainElement({ links }: Chain, level: number): HTMLElement {
    return element('ol', { class: 'chain' }, ...links.map((link) => this.linkElement(link, level)));
  }

  private linkElement({ kind, sentence, location, step, sources = [] }: Link, level: number): HTMLElement {
    const words = element('span', { class: kind === 'omitted' ? 'dim' : undefined }, ...sentenceNodes(sentence));
    const stepLink =
      step !== undefined && linkButton(() => this.goToStep(step), { class: 'link place' }, `step ${number(step + 1)}`);
    const links = element('span', { class: 'places' }, location && sourceLink(location), stepLink);
    const pieces = sources.map((source) => {
      const summary = element('summary', {}, element('code', {}, source.text));
      return element(
        'details',
        { open: level < OPEN_LEVELS ? '' : undefined },
        summary,
        this.chainElement(source, level + 1),
      );
    });
    return element('li', {}, element('div', { class: 'hop' }, words, links), ...pieces);
  }
}
