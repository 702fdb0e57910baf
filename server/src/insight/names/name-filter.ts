/**
 * Rules out an ordinary name with one look-up. For each file of a unit it keeps the names that the file's calls make,
 * and perhaps a few more: after an edit in code only the edited lines are expanded, and their names added.
 */
import type { Inclusion, Stretch } from '../../preprocessor/history/stretch';
import { editBetween } from '../../preprocessor/lexing/source-text';
import type { Directive } from '../../preprocessor/scan/directive';
import { CodePass } from '../../preprocessor/unit/code-pass';
import { Place } from '../../preprocessor/unit/place';
import type { Unit } from '../../preprocessor/unit/unit';
import type { Task } from '../../preprocessor/work/task';
import type { Passage } from '../calls/passage';
import { safeStart } from '../calls/safe-start';
import { type Site, tokensFrom } from '../calls/site';
import type { Span } from '../subject/span';
import { isPastedName } from './paste-watcher';
import { PastingMacros } from './pasting-macros';
import { writtenOut } from './written-out';

/** These can turn the text far below an edit into code, or out of it. */
const FAR_REACHING = /\/\*|\*\/|R"|\)\w*"|\\/;

/** In characters. Its filter is made in a few milliseconds. */
const SMALL_UNIT = 100_000;
/** Enough for the calls of a short file. */
const GLANCE_WORK = 10_000;

interface FileNames {
  readonly text: string;
  /** While it is in the log, so is all that comes before it. */
  readonly last: Stretch | undefined;
  readonly shapes: Set<string>;
}

/** What the units of one build learn together, so that a later file costs only its own text. */
class CommonNames {
  readonly pasting = new PastingMacros();
  readonly headers = new WeakMap<Inclusion, FileNames>();
}

class NameFilter {
  revision = -1;
  files = new Map<Inclusion, FileNames>();
  /** Those of each inclusion. A new body for a macro changes them, and may leave the log as it is. */
  directives = new WeakMap<Inclusion, readonly Directive[]>();
  /** Those with any names. */
  makers: (readonly [Inclusion, Set<string>])[] = [];
}

const filters = new WeakMap<Unit, NameFilter>();
const commonNames = new WeakMap<object, CommonNames>();

export function* inclusionsThatMayMake(site: Site): Task<Inclusion[]> {
  const shape = shapeOf(site.name.name);
  const { makers } = yield* filterFor(site);
  return makers.flatMap(([inclusion, shapes]) => (shapes.has(shape) ? [inclusion] : []));
}

/**
 * Tells without bringing the filter up to date, which can take seconds, that a name is ordinary: its declaration is
 * written out, and no call is known to make it. It may be wrong about a name that is both written out and made.
 */
export function* looksOrdinary(site: Site): Task<boolean> {
  const { unit, inclusion } = site;
  const filter = filters.get(unit);
  const shape = shapeOf(site.name.name);
  if (filter?.revision === unit.revision || filter?.makers.some(([, shapes]) => shapes.has(shape))) return false;
  const declaration = isSmall(unit) ? undefined : writtenOut(site);
  if (declaration !== 'announced' || (filter && filter.revision >= 0)) return declaration !== undefined;
  const shapes = new Set<string>();
  yield* addShapes(unit, inclusion, { start: 0, end: inclusion.file.text.length }, shapes, GLANCE_WORK);
  return !shapes.has(shape);
}

function isSmall({ inclusions }: Unit): boolean {
  let size = 0;
  return inclusions.every(({ file }) => (size += file.text.length) < SMALL_UNIT);
}

/** Brings the filter of a passage's unit up to date. Two requests may do so at once. */
export function* filterFor(passage: Passage): Task<NameFilter> {
  const { unit } = passage;
  let filter = filters.get(unit);
  if (!filter) filters.set(unit, (filter = new NameFilter()));
  const { revision, inclusions } = unit;
  if (filter.revision === revision) return filter;
  const { pasting, headers } = commonNamesOf(unit);
  yield* pasting.learn(unit);
  forgetRedefined(filter, unit);
  const readsAlike = (inclusion: Inclusion): boolean => unit.sharing?.readsAlike(inclusion) ?? false;
  const files = new Map<Inclusion, FileNames>();
  for (const inclusion of inclusions) {
    const known = filter.files.get(inclusion) ?? (readsAlike(inclusion) ? headers.get(inclusion) : undefined);
    const last = inclusion.stretches.at(-1);
    const { text } = inclusion.file;
    let names = known;
    if (!names || names.last !== last || names.text !== text) {
      const edited = known && known.last === last && (yield* editedLines(passage, inclusion, known.text));
      const shapes = edited ? known.shapes : new Set<string>();
      if (edited || (yield* pasting.countIn(inclusion.scan)) > 0)
        yield* addShapes(unit, inclusion, edited || { start: 0, end: text.length }, shapes);
      filter.files.set(inclusion, (names = { text, last, shapes }));
      if (readsAlike(inclusion)) headers.set(inclusion, names);
    }
    files.set(inclusion, names);
  }
  const makers = [...files].flatMap(([inclusion, { shapes }]) =>
    shapes.size > 0 ? [[inclusion, shapes] as const] : [],
  );
  return Object.assign(filter, { revision, files, makers });
}

function commonNamesOf(unit: Unit): CommonNames {
  const key = unit.sharing?.build ?? unit;
  const common = commonNames.get(key) ?? new CommonNames();
  commonNames.set(key, common);
  return common;
}

/** A file that ends before the first changed directive keeps its names. */
function forgetRedefined({ directives, files }: NameFilter, { inclusions }: Unit): void {
  let first = Infinity;
  for (const inclusion of inclusions) {
    const [before, now] = [directives.get(inclusion), inclusion.scan.directives];
    if (before === now) continue;
    directives.set(inclusion, now);
    const changed = before && now.find((directive, index) => directive !== before[index]);
    if (changed) first = Math.min(first, inclusion.stretchBefore(changed).sequence);
  }
  for (const [inclusion, { last }] of first < Infinity ? files : [])
    if (!last || last.sequence > first) files.delete(inclusion);
}

/** Nothing if the whole file must be read again. */
function* editedLines(passage: Passage, inclusion: Inclusion, old: string): Task<Span | undefined> {
  const { text } = inclusion.file;
  if (inclusion !== passage.inclusion) return undefined;
  const { start, end, newText } = editBetween(old, text);
  const lineStart = text.slice(0, start).lastIndexOf('\n') + 1;
  const lines = [old.slice(lineStart, lineEnd(old, end)), text.slice(lineStart, lineEnd(text, start + newText.length))];
  const hidesCode = lines.some((line) => FAR_REACHING.test(line));
  if (hidesCode || balanceOf(lines[0]) !== balanceOf(lines[1])) return undefined;
  const first = tokensFrom(passage.subject, lineStart).next().value?.offset ?? text.length;
  if (inclusion.scan.directiveAt(first)) return undefined;
  const code = { ...passage, directive: undefined, definition: undefined };
  return { start: yield* safeStart(code, first, true), end: lineStart + lines[1].length };
}

function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

function balanceOf(line: string): number {
  const code = line.replace(/"[^"\n]*"?|'[^'\n]*'?|\/\/.*/g, '');
  return code.split('(').length - code.split(')').length;
}

function* addShapes(
  unit: Unit,
  inclusion: Inclusion,
  { start, end }: Span,
  shapes: Set<string>,
  mostWork = Infinity,
): Task<void> {
  const until = { stretch: inclusion.stretchAt(end), offset: end };
  const pass = new CodePass(new Place(unit, inclusion.stretchAt(start)), start, { sameFile: true, until });
  const task = pass.each(
    ({ output }) => {
      for (const token of output) if (isPastedName(token)) shapes.add(shapeOf(token.name));
    },
    () => {},
  );
  while (!task.next().done && pass.expander.meter.work < mostWork) yield;
}

/** Digits may come from `__LINE__` or `__COUNTER__`, which an edit elsewhere changes. */
function shapeOf(name: string): string {
  return name.replace(/\d+/g, '0');
}
