/** The toolbar with its keys, the slider, and the libraries to step over. */
import type { IndexRange, Move, Overview, PlainMove } from '../../../../server/src/protocol';
import { counted, element, fill, number, onKeys } from './dom';
import { icon, type IconName } from './icons';

export interface ControlActions {
  /** `repeated`: a key is being held down. */
  move(move: Move, repeated?: boolean): void;
  slideTo(step: number): void;
  runToMacro(): void;
  stepOver(library: string, over: boolean): void;
}

interface Command {
  to: PlainMove | 'macro';
  label: string;
  keys: string[];
  /** A command with none has no button. */
  icon?: IconName;
}

const GROUPS: Command[][] = [
  [
    { to: 'start', label: 'Go to the start', keys: ['Home'], icon: 'start' },
    { to: 'back', label: 'Step back', keys: ['ArrowLeft', 'B'], icon: 'back' },
    { to: 'forward', label: 'Step forward', keys: ['ArrowRight', 'F'], icon: 'forward' },
    { to: 'end', label: 'Go to the end', keys: ['End'], icon: 'end' },
  ],
  [
    { to: 'over', label: 'Step over', keys: ['O', 'F10'], icon: 'over' },
    { to: 'into', label: 'Step into', keys: ['I', 'F11'], icon: 'into' },
    { to: 'out', label: 'Step out', keys: ['U', 'Shift+F11'], icon: 'out' },
  ],
  [
    { to: 'next-operator', label: 'Next # or ##', keys: ['N', '#'], icon: 'operator' },
    { to: 'previous-operator', label: 'Previous # or ##', keys: ['Shift+N'] },
    { to: 'macro', label: 'Run to a macro', keys: ['R'], icon: 'search' },
  ],
];

export class Controls {
  readonly root: HTMLElement;
  private readonly buttons = new Map<Command['to'], HTMLButtonElement>();
  private readonly counter = element('span', { class: 'counter', 'aria-live': 'polite' });
  private readonly slider = element('input', { type: 'range', min: 1, step: 1, 'aria-label': 'Step' });
  private readonly libraries = element('div', {
    class: 'libraries',
    role: 'group',
    'aria-label': 'Step over libraries',
  });
  private readonly keys: Record<string, (event: KeyboardEvent) => void> = {};
  private stepCount = 0;

  constructor(private readonly actions: ControlActions) {
    const groups = GROUPS.map((group) => element('span', { class: 'group' }, ...group.map((one) => this.bind(one))));
    const toolbar = element(
      'div',
      { class: 'toolbar', role: 'group', 'aria-label': 'Stepping' },
      ...groups,
      this.counter,
    );
    this.root = element('div', { class: 'controls' }, toolbar, this.slider, this.libraries);
    onKeys(document, this.keys);
    this.slider.addEventListener('input', () => {
      this.showPlace({ start: this.slider.valueAsNumber - 1, end: this.slider.valueAsNumber });
      actions.slideTo(this.slider.valueAsNumber - 1);
    });
  }

  showOverview({ stepCount, libraries }: Overview, steppedOver: readonly string[]): void {
    this.stepCount = stepCount;
    this.slider.max = String(stepCount);
    const choices = libraries.map(({ name, steps }) => {
      const box = element('input', { type: 'checkbox', 'aria-label': `Step over ${name}` });
      box.checked = steppedOver.includes(name);
      box.addEventListener('change', () => this.actions.stepOver(name, box.checked));
      return element('label', { title: `Show the ${counted(steps, 'step')} inside ${name} as few changes` }, box, name);
    });
    fill(this.libraries, element('span', {}, 'Step over'), ...choices);
    this.libraries.hidden = libraries.length === 0;
  }

  showPlace({ start, end }: IndexRange): void {
    const { stepCount, slider } = this;
    const steps = end - start > 1 ? `Steps ${number(start + 1)}–${number(end)}` : `Step ${number(end)}`;
    this.counter.textContent = `${steps} of ${number(stepCount)}`;
    slider.value = String(end);
    slider.setAttribute('aria-valuetext', this.counter.textContent);
    const share = (step: number): string => `${(100 * step) / Math.max(1, stepCount - 1)}%`;
    slider.style.setProperty('--run-start', share(start));
    slider.style.setProperty('--run-end', share(end - 1));
    const [isFirst, isLast] = [start === 0, end === stepCount];
    const unavailable: Partial<Record<Command['to'], boolean>> = {
      back: isFirst,
      forward: isLast,
      over: isLast,
      out: isFirst && isLast,
    };
    // Unlike `disabled`, this leaves the focus where it is.
    for (const [to, button] of this.buttons) button.ariaDisabled = String(unavailable[to] ?? false);
  }

  private bind({ to, label, keys, icon: name }: Command): HTMLButtonElement | undefined {
    const run = (repeated: boolean): void =>
      to === 'macro' ? this.actions.runToMacro() : this.actions.move({ to }, repeated);
    for (const key of keys) this.keys[key] = (event) => run(event.repeat);
    if (!name) return undefined;
    const title = `${label} (${keys.join(' or ').replace('ArrowLeft', '←').replace('ArrowRight', '→')})`;
    const attributes = { class: 'tool', title, 'aria-label': label, 'aria-keyshortcuts': keys.join(' ') };
    const button = element('button', attributes, icon(name));
    button.addEventListener('click', () => run(false));
    this.buttons.set(to, button);
    return button;
  }
}
