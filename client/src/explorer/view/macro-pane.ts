/** The definition in use, its arguments, and the stack. */
import type { Argument, Frame, Move, ShownToken, StackEntry } from '../../../../server/src/protocol';
import { centre, inlineCode, markedNodes, tokenNodes } from './code';
import { type Child, element, fill, linkButton, number, sourceLink } from './dom';
import type { Pane } from './tabs';

const USES: Record<Argument['use'], string> = {
  expanded: '',
  written: 'Not expanded: an operand of # or ## is taken as written.',
  both: 'The operand of # or ## is taken as written.',
  unused: 'Not used.',
};

export class MacroPane implements Pane {
  readonly title = 'Macro';
  readonly root = element('div', { class: 'pane macro-pane', tabindex: -1 });

  constructor(private readonly move: (move: Move) => void) {}

  entered(focus: boolean): void {
    if (focus) this.root.focus();
    const definition = this.root.querySelector<HTMLElement>('.definition');
    if (definition) centre(definition, definition.querySelector('mark'));
  }

  show(frame: Frame): void {
    const hadFocus = this.root.contains(document.activeElement);
    fill(this.root, ...definitionNodes(frame), ...argumentNodes(frame.arguments), ...this.stackNodes(frame));
    this.entered(hadFocus);
  }

  private stackNodes({ stack, depth }: Frame): Child[] {
    const rest = depth > stack.length && element('li', { class: 'dim' }, `… and ${number(depth - stack.length)} more`);
    const entries = stack.map((entry, i) => this.stackEntry(entry, i === 0));
    return [element('h2', {}, 'Stack'), element('ol', { class: 'stack', 'aria-label': 'Stack' }, ...entries, rest)];
  }

  private stackEntry({ call, name, parameter, location }: StackEntry, isTop: boolean): HTMLElement {
    const state = parameter ? ['expanding its argument ', element('code', {}, parameter)] : ['rescanning its body'];
    const attributes = { class: 'link code call', title: `Show all of this call of ${name} as one change` };
    return element(
      'li',
      { 'aria-current': isTop ? 'step' : undefined },
      linkButton(() => this.move({ to: 'call', call }), attributes, name),
      element('span', { class: 'dim state' }, ...(isTop ? [] : state)),
      location && sourceLink(location),
    );
  }
}

function definitionNodes({ definition, stack }: Frame): Child[] {
  const place = definition?.location && sourceLink(definition.location);
  const heading = element('div', { class: 'heading' }, element('h2', {}, 'Definition'), place);
  if (!definition) return [heading, element('p', { class: 'dim' }, `${stack[0].name} is built into the preprocessor.`)];
  const { tokens, marked } = definition;
  const nodes = marked.start < marked.end ? markedNodes(definition, 'mark') : tokenNodes(tokens);
  return [
    heading,
    element('div', { class: 'code box definition', role: 'region', tabindex: 0, 'aria-label': 'Definition' }, ...nodes),
  ];
}

function argumentNodes(all: readonly Argument[]): Child[] {
  if (all.length === 0) return [];
  const header = ['Parameter', 'As written', 'As expanded'].map((title) => element('th', { scope: 'col' }, title));
  const rows = all.map((argument) =>
    element(
      'tr',
      {},
      element('th', { scope: 'row' }, element('code', { class: 'code token parameter' }, argument.parameter)),
      element('td', {}, tokensOrEmpty(argument.written)),
      element('td', { title: USES[argument.use] || undefined }, expandedForm(argument)),
    ),
  );
  const parts = [element('thead', {}, element('tr', {}, ...header)), element('tbody', {}, ...rows)];
  return [element('table', { class: 'arguments', 'aria-label': 'Arguments' }, ...parts)];
}

function expandedForm({ use, expanded }: Argument): HTMLElement {
  if (expanded) return tokensOrEmpty(expanded);
  return element(
    'span',
    { class: 'dim' },
    use === 'unused' ? 'not used' : use === 'written' ? 'not expanded' : 'the same',
  );
}

function tokensOrEmpty(tokens: readonly ShownToken[]): HTMLElement {
  return tokens.length > 0 ? inlineCode(tokens) : element('span', { class: 'dim' }, 'empty');
}
