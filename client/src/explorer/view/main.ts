/** The explorer's page: it holds the place in the expansion, and passes each new frame to the panes. */
import type { Frame, IndexRange, Move, Overview } from '../../../../server/src/protocol';
import { inlineCode } from './code';
import { Controls } from './controls';
import { element, fill, linkButton } from './dom';
import { ask, listen } from './host';
import { MacroPane } from './macro-pane';
import { Queue } from './queue';
import { ResultPane } from './result-pane';
import { Stage } from './stage';
import { Tabs } from './tabs';
import { TreePane } from './tree-pane';

/** Why a search stays where it is. The other moves end at the slider's ends, which need no words. */
const DEAD_ENDS: Partial<Record<Move['to'], string>> = {
  'next-operator': 'No # or ## comes after this step',
  'previous-operator': 'No # or ## comes before this step',
};

class Explorer {
  private readonly header = element('header');
  private readonly banners = element('div', { role: 'alert' });
  private readonly controls = new Controls({
    move: (move, repeated) => this.move(move, repeated),
    slideTo: (step) => this.goToStep(step),
    runToMacro: () => this.runToMacro(),
    stepOver: (library, over) => this.stepOver(library, over),
  });
  private readonly stage = new Stage();
  private readonly macro = new MacroPane((move) => this.move(move));
  private readonly tree = new TreePane((move) => this.move(move));
  private readonly result = new ResultPane((step) => this.goToStep(step));
  private readonly main = element('main', { hidden: '' });
  private readonly queue = new Queue((busy) => {
    this.main.ariaBusy = String(busy);
    // While the slider is dragged, it is ahead of the frames.
    if (!busy && this.frame) this.controls.showPlace(this.frame.steps);
  });
  private overview: Overview | null = null;
  private frame: Frame | undefined;
  private steppedOver: string[] = [];

  constructor() {
    fill(this.main, this.controls.root, this.stage.root, new Tabs([this.macro, this.tree, this.result]).root);
    document.body.append(this.header, this.banners, this.main);
    window.addEventListener('error', ({ message }) => this.showBanners([message]));
    listen((announcement) => this.queue.add(() => this.load(announcement === 'changed')));
    this.queue.add(() => this.load(false));
  }

  private async load(keepsPlace: boolean): Promise<void> {
    const { overview, place, steppedOver } = await ask('open');
    const placeLink = linkButton(
      () => void ask('showSource', undefined),
      { class: 'link place', title: 'Show the call' },
      place,
    );
    fill(this.header, element('h1', {}, overview ? inlineCode(overview.call) : 'No call'), placeLink);
    this.showBanners(
      overview?.problems ?? ['There is no longer a macro call here. The explorer goes on when there is one.'],
    );
    if (!keepsPlace) this.frame = undefined;
    // A call that is half typed must not cost the user their place.
    this.main.hidden = !overview?.stepCount;
    if (!overview?.stepCount) return;

    const move = moveAfterEdit(this.frame?.steps, this.overview?.stepCount, overview.stepCount);
    this.overview = overview;
    this.steppedOver = steppedOver;
    this.controls.showOverview(overview, steppedOver);
    this.stage.forgetHeight();
    this.resetPanes(keepsPlace);
    await this.go(move);
  }

  private resetPanes(keepsPlace: boolean): void {
    this.tree.reset(this.steppedOver);
    this.result.reset(this.overview?.notes ?? [], this.steppedOver, keepsPlace);
  }

  /** A held key must not pile up moves that go on after it is let go. */
  private move(move: Move, repeated = false): void {
    if (!this.main.hidden && !(repeated && this.queue.isBusy)) this.queue.add(() => this.go(move));
  }

  /** To that very step, even inside a library that is stepped over. */
  private goToStep(step: number): void {
    this.queue.addLatest(() => this.go({ to: 'step', step }, []));
  }

  private async runToMacro(): Promise<void> {
    const name = !this.main.hidden && this.overview && (await ask('pickMacro', this.overview.macros));
    if (name) this.move({ to: 'macro', name });
  }

  private stepOver(library: string, over: boolean): void {
    this.queue.add(async () => {
      this.steppedOver = [...this.steppedOver.filter((name) => name !== library), ...(over ? [library] : [])];
      await ask('rememberSteppedOver', this.steppedOver);
      this.resetPanes(true);
      this.stage.forgetHeight();
      await this.go({ to: 'step', step: this.frame?.steps.start ?? 0 });
    });
  }

  private async go(move: Move, steppedOver = this.steppedOver): Promise<void> {
    const frame = await ask('move', { from: this.frame?.steps, move, steppedOver });
    if (!frame) {
      const isSkipping = this.overview?.libraries.some(({ name }) => steppedOver.includes(name));
      const remark = DEAD_ENDS[move.to];
      if (remark) this.stage.remark(`${remark}${isSkipping ? ', outside the libraries that are stepped over' : ''}.`);
      return;
    }
    this.frame = frame;
    this.stage.show(frame);
    this.macro.show(frame);
    this.tree.follow(frame.stack[0].call);
  }

  private showBanners(messages: readonly string[]): void {
    fill(this.banners, ...messages.map((message) => element('p', { class: 'banner problem' }, message)));
  }
}

/** To the steps of the same numbers, or to the end if they were the end. */
function moveAfterEdit(steps: IndexRange | undefined, oldCount: number | undefined, count: number): Move {
  if (!steps) return { to: 'start' };
  if (count === oldCount) return { to: 'stay' };
  return steps.start > 0 && steps.end === oldCount ? { to: 'end' } : { to: 'step', step: steps.start };
}

new Explorer();
