import { type CallNode, type CallPage, NO_PARENT } from '../../../../server/src/protocol';

export interface CallRow {
  readonly node: CallNode;
  readonly parent: number;
  readonly level: number;
  /** Among its parent's children. */
  readonly index: number;
  readonly total: number;
  readonly isOpen: boolean;
}

/** Children that have not been asked for yet. */
export interface GapRow {
  readonly parent: number;
  readonly level: number;
  readonly start: number;
  readonly count: number;
}

export type Row = CallRow | GapRow;

/** The pages of the call tree that have been loaded, and which calls are open. */
export class TreeModel {
  private readonly pages = new Map<number, CallPage[]>();
  private readonly parents = new Map<number, number>();
  private readonly openedByUser = new Set<number>();
  /** The way to the current call. It closes again behind the steps. */
  private openedByStep = new Set<number>();

  add(page: CallPage): void {
    const others = (this.pages.get(page.parent) ?? []).filter(({ start }) => start !== page.start);
    this.pages.set(
      page.parent,
      [...others, page].sort((a, b) => a.start - b.start),
    );
    for (const { call } of page.calls) this.parents.set(call, page.parent);
  }

  has(call: number): boolean {
    return this.parents.has(call);
  }

  hasChildrenOf(call: number): boolean {
    return this.pages.has(call);
  }

  setOpen(call: number, open: boolean): void {
    this.openedByStep.delete(call);
    if (open) this.openedByUser.add(call);
    else this.openedByUser.delete(call);
  }

  /** What the user opens a call inside, or picks a call from, stays open. */
  keepOpenAbove(call: number): void {
    for (const above of this.ancestorsOf(call)) this.openedByUser.add(above);
  }

  openWayTo(call: number): void {
    this.openedByStep = new Set(this.ancestorsOf(call));
  }

  rows(): Row[] {
    const rows: Row[] = [];
    this.addRows(NO_PARENT, 0, rows);
    return rows;
  }

  private ancestorsOf(call: number): number[] {
    const ancestors: number[] = [];
    for (let above = this.parents.get(call); above !== undefined; above = this.parents.get(above))
      ancestors.push(above);
    return ancestors;
  }

  private addRows(parent: number, level: number, rows: Row[]): void {
    const pages = this.pages.get(parent) ?? [];
    let next = 0;
    const addGapUpTo = (end: number): void => {
      if (end > next) rows.push({ parent, level, start: next, count: end - next });
    };
    for (const { start, total, calls } of pages) {
      addGapUpTo(start);
      calls.forEach((node, i) => {
        const isOpen = this.openedByUser.has(node.call) || this.openedByStep.has(node.call);
        rows.push({ node, parent, level, index: start + i, total, isOpen });
        if (isOpen) this.addRows(node.call, level + 1, rows);
      });
      next = start + calls.length;
    }
    addGapUpTo(pages.at(0)?.total ?? 0);
  }
}
