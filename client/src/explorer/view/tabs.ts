import { element, onKeys } from './dom';

export interface Pane {
  readonly title: string;
  readonly root: HTMLElement;
  /** A pane does its work only while it is shown. `focus`: the user came by its key, and so wants the keyboard there. */
  entered(focus: boolean): void;
}

export class Tabs {
  readonly root: HTMLElement;
  private readonly tabs: HTMLElement[];
  private selected = 0;

  constructor(private readonly panes: readonly Pane[]) {
    this.tabs = panes.map(({ title, root }, i) => {
      const key = String(i + 1);
      const attributes = { role: 'tab', id: `tab-${i}`, 'aria-controls': `pane-${i}`, 'aria-keyshortcuts': key };
      const tab = element('button', { ...attributes, title: `${title} (${key})` }, title);
      tab.addEventListener('click', () => this.select(i));
      onKeys(document, { [key]: () => this.select(i, true) });
      Object.assign(root, { id: `pane-${i}`, role: 'tabpanel' }).setAttribute('aria-labelledby', tab.id);
      return tab;
    });
    const list = element('div', { role: 'tablist', 'aria-label': 'Details' }, ...this.tabs);
    const turn = (by: number): void => {
      this.select((this.selected + by + panes.length) % panes.length);
      this.tabs[this.selected].focus();
    };
    // After a click on a tab the arrows go on stepping, which is what the mouse's user expects.
    list.addEventListener('mousedown', (event) => event.preventDefault());
    onKeys(list, { ArrowLeft: () => turn(-1), ArrowRight: () => turn(1) });
    this.root = element('section', { class: 'details' }, list, ...panes.map(({ root }) => root));
    this.select(0);
  }

  private select(index: number, focus = false): void {
    this.selected = index;
    this.tabs.forEach((tab, i) => {
      tab.ariaSelected = String(i === index);
      tab.tabIndex = i === index ? 0 : -1;
      this.panes[i].root.hidden = i !== index;
    });
    document.body.dataset.pane = this.panes[index].title;
    this.panes[index].entered(focus);
  }
}
