/** The call tree. It is loaded as it is opened, and follows the steps. */
import type { CallsParams, Move } from '../../../../server/src/protocol';
import { inlineCode } from './code';
import { counted, element, fill, number, onKeys } from './dom';
import { ask } from './host';
import { icon } from './icons';
import { Queue } from './queue';
import type { Pane } from './tabs';
import { type CallRow, type Row, TreeModel } from './tree-model';

/** Deeper calls are indented no further, so that some room is left for their names. */
const DEEPEST_INDENT = 16;

export class TreePane implements Pane {
  readonly title = 'Call tree';
  private readonly tree = element('div', { class: 'tree', role: 'tree', tabindex: 0, 'aria-label': 'Calls' });
  readonly root = element('div', { class: 'pane' }, this.tree);
  private readonly queue = new Queue((busy) => (this.tree.ariaBusy = String(busy)));
  private model = new TreeModel();
  private rows: Row[] = [];
  private steppedOver: string[] = [];
  /** The call of the frame that is shown. */
  private followed: number | undefined;
  /** That call, or the nearest above it that the tree shows. */
  private current: number | undefined;
  /** The row that the keys act on. */
  private cursor = 0;

  constructor(private readonly move: (move: Move) => void) {
    onKeys(this.tree, {
      ArrowUp: () => this.setCursor(this.cursor - 1),
      ArrowDown: () => this.setCursor(this.cursor + 1),
      Home: () => this.setCursor(0),
      End: () => this.setCursor(this.rows.length - 1),
      ArrowRight: () => this.goRight(),
      ArrowLeft: () => this.goLeft(),
      Enter: () => this.activate(),
      ' ': () => this.activate(),
    });
  }

  reset(steppedOver: string[]): void {
    this.model = new TreeModel();
    this.steppedOver = steppedOver;
    this.followed = undefined;
  }

  entered(focus: boolean): void {
    if (focus) this.tree.focus();
    if (this.followed !== undefined) this.follow(this.followed);
  }

  follow(call: number): void {
    this.followed = call;
    if (this.root.hidden) return;
    this.queue.addLatest(async () => {
      const { model } = this;
      const shown = model.has(call) ? call : await this.load({ reveal: call });
      if (shown === undefined || model !== this.model) return;
      model.openWayTo((this.current = shown));
      this.draw();
      this.setCursor(this.rowOf(shown));
    });
  }

  /** Returns the last call on the way to one that is revealed. */
  private async load(wanted: CallsParams['wanted']): Promise<number | undefined> {
    const { model, steppedOver } = this;
    const pages = (await ask('calls', { wanted, steppedOver })) ?? [];
    for (const page of pages) model.add(page);
    return pages.at(-1)?.leadsOn;
  }

  private activate(): void {
    const row = this.rows.at(this.cursor);
    if (!row) return;
    if ('node' in row) {
      this.model.keepOpenAbove(row.node.call);
      return this.move({ to: 'call', call: row.node.call });
    }
    this.queue.add(async () => {
      await this.load({ parent: row.parent, start: row.start });
      this.draw();
    });
  }

  private setOpen({ node: { call } }: CallRow, open: boolean): void {
    const { model } = this;
    this.queue.add(async () => {
      if (open && !model.hasChildrenOf(call)) await this.load({ parent: call, start: 0 });
      model.keepOpenAbove(call);
      model.setOpen(call, open);
      this.draw();
    });
  }

  private goRight(): void {
    const row = this.rows.at(this.cursor);
    if (!row || !('node' in row) || !row.node.hasChildren) return;
    if (row.isOpen) this.setCursor(this.cursor + 1);
    else this.setOpen(row, true);
  }

  private goLeft(): void {
    const row = this.rows.at(this.cursor);
    if (row && 'node' in row && row.isOpen) this.setOpen(row, false);
    else if (row) this.setCursor(this.rowOf(row.parent));
  }

  private rowOf(call: number): number {
    return this.rows.findIndex((row) => 'node' in row && row.node.call === call);
  }

  private setCursor(index: number, reveal = true): void {
    const row = this.tree.children.item(index);
    if (!row) return;
    this.cursor = index;
    this.tree.querySelector('.cursor')?.classList.remove('cursor');
    row.classList.add('cursor');
    this.tree.setAttribute('aria-activedescendant', row.id);
    if (reveal) row.scrollIntoView({ block: 'nearest' });
  }

  private draw(): void {
    this.rows = this.model.rows();
    fill(this.tree, ...this.rows.map((row, index) => this.rowElement(row, index)));
    this.setCursor(Math.min(this.cursor, this.rows.length - 1), false);
  }

  private rowElement(row: Row, index: number): HTMLElement {
    const item =
      'node' in row
        ? this.callElement(row)
        : element('div', { class: 'more' }, `Show more of ${number(row.count)} calls`);
    Object.assign(item, { id: `row-${index}`, role: 'treeitem', ariaLevel: String(row.level + 1) });
    item.style.setProperty('--level', String(Math.min(row.level, DEEPEST_INDENT)));
    item.addEventListener('click', ({ target }) => {
      this.setCursor(index);
      const isOnTwistie = (target as Element).closest('.twistie') !== null;
      if ('node' in row && row.node.hasChildren && isOnTwistie) this.setOpen(row, !row.isOpen);
      else this.activate();
    });
    return item;
  }

  private callElement({ node, index, total, isOpen }: CallRow): HTMLElement {
    const { call, text, steps, hasChildren, parameter } = node;
    const label = inlineCode(text);
    const stepCount = steps.end - steps.start;
    const place = parameter && `in argument ${parameter}`;
    const attributes = {
      'aria-expanded': hasChildren ? isOpen : undefined,
      'aria-selected': call === this.current,
      'aria-posinset': index + 1,
      'aria-setsize': total,
      'aria-label': [label.textContent, place, counted(stepCount, 'step')].filter(Boolean).join(', '),
    };
    label.title = attributes['aria-label'];
    return element(
      'div',
      attributes,
      element('span', { class: 'twistie' }, hasChildren && icon('twistie')),
      parameter && element('span', { class: 'dim argument' }, `${parameter}:`),
      label,
      element('span', { class: 'dim count', title: counted(stepCount, 'step') }, number(stepCount)),
    );
  }
}
