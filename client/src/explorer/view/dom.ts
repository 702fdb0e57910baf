/** Strings become text nodes and attribute values here, and never markup. */
import type { Location } from '../bridge';
import { ask } from './host';

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) made.setAttribute(name, String(value));
  }
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function linkButton(action: () => void, attributes: Attributes, ...children: Child[]): HTMLButtonElement {
  const button = element('button', { class: 'link', ...attributes }, ...children);
  button.addEventListener('click', action);
  return button;
}

/** For example "config.h:12". */
export function sourceLink(location: Location): HTMLButtonElement {
  const path = decodeURIComponent(location.uri.replace(/^\w+:(\/\/)?/, ''));
  const line = location.range.start.line + 1;
  return linkButton(
    () => void ask('showSource', location),
    { class: 'link place', title: `Open ${path}:${line}` },
    `${path.slice(path.lastIndexOf('/') + 1)}:${line}`,
  );
}

export function number(value: number): string {
  return value.toLocaleString('en');
}

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Runs the handler of a key that is pressed with no Ctrl, Alt or Cmd, and keeps that key from the rest of the editor. */
export function onKeys(target: EventTarget, handlers: Record<string, (event: KeyboardEvent) => void>): void {
  target.addEventListener('keydown', (event) => {
    const pressed = event as KeyboardEvent;
    const { key, shiftKey, ctrlKey, altKey, metaKey } = pressed;
    // Some keyboards need AltGr or Option to type `#`.
    if ((ctrlKey || altKey || metaKey) && key !== '#') return;
    const name = key.length === 1 ? key.toUpperCase() : key;
    const handler = (shiftKey ? handlers[`Shift+${name}`] : undefined) ?? handlers[name];
    if (!handler) return;
    event.preventDefault();
    event.stopPropagation();
    handler(pressed);
  });
}
