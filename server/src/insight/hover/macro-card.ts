/** The hover of a name: the result, its value, the notes, the steps, then the definition. */
import type { Dialect } from '../../preprocessor/lexing/dialect';
import { excerpt, spell } from '../../preprocessor/lexing/spelling';
import type { Tokens } from '../../preprocessor/lexing/token';
import type { Directive } from '../../preprocessor/scan/directive';
import type { Task } from '../../preprocessor/work/task';
import type { Expansion } from '../calls/expansion';
import { tokensBetween } from '../calls/walk';
import { type Choice, otherDefinitions } from '../configuration/switches';
import { outlineOf, type OutlineSize } from '../steps/outline';
import { counted } from '../text/counted';
import { layOut, READING_STYLE } from '../text/layout';
import type { Answer } from './answer';
import type { Action, Block, Card, ShownChoice } from './card';
import { describeValue } from './value-text';

const HOVER_OUTLINE: OutlineSize = { steps: 12, width: 44 };
const MOST_RESULT_TOKENS = 1500;
const MOST_RESULT_LINES = 60;
const MOST_DEFINITION_LINES = 12;
const MOST_LINE_LENGTH = 2000;
const MOST_CALL_LENGTH = 44;
const MOST_OTHER_DEFINITIONS = 3;
const MOST_INNER_CHOICES = 3;

const INLINE: Action = { title: 'Inline', command: 'inline' };
const ONE_LEVEL: Action = { title: 'One level', command: 'inlineOneLevel' };
const EXPLORE: Action = { title: 'Explore', command: 'explore' };
const COPY: Action = { title: 'Copy', command: 'copyExpansion' };
const CHOOSE_HEADER: Action = { title: 'Choose header', command: 'chooseHeader' };
const SHOW_ALL: Action = { title: 'Show all', command: 'showExpansion' };

export const INACTIVE_REMARK: Block = { kind: 'text', text: 'This code is inactive, and is read as if it were not.' };

export function* macroCard({ expansion, notes, value, choices }: Answer, outline = HOVER_OUTLINE): Task<Card> {
  const { site, stepCount, end, result } = expansion;
  const noteBlocks = notes.map(({ code, message }): Block => ({
    kind: 'text',
    text: message,
    actions: code === 'guessed-header' ? [CHOOSE_HEADER] : [],
  }));
  const definition = site.macro?.directive;
  const card = (blocks: Block[]): Card => ({ start: site.name.offset, end, blocks });
  const remarks: Block[] = site.inactive ? [INACTIVE_REMARK] : [];
  const show = ({ definition, reason }: Choice): ShownChoice => ({
    reason,
    others: otherDefinitions(definition, site.unit).slice(0, MOST_OTHER_DEFINITIONS),
  });
  const own = choices.find((choice) => choice.definition === definition);
  const source =
    definition && definition !== site.directive ? [{ ...sourceBlock(definition), choice: own && show(own) }] : [];
  const inner = choices
    .filter((choice) => choice !== own)
    .slice(0, MOST_INNER_CHOICES)
    .map((choice): Block => ({ kind: 'choice', directive: choice.definition, choice: show(choice) }));
  if (stepCount === 0) return card([...noteBlocks, ...remarks, ...source]);
  const remark = describeValue(value, result);
  // `#define N 4` is its own result and its only step.
  if (stepCount === 1 && definition && !site.macro.functionLike && isWhole(source[0])) {
    return card([{ ...source[0], remark, actions: actionsFor(expansion) }, ...noteBlocks, ...remarks]);
  }
  const steps: Block[] = stepCount > 1 ? [{ kind: 'code', lines: yield* outlineOf(expansion, outline) }] : [];
  const outcome = resultBlocks(result, site.unit.dialect, [SHOW_ALL]);
  if (remark) outcome.push({ kind: 'text', text: remark });
  return card([heading(expansion), ...outcome, ...noteBlocks, ...remarks, ...steps, ...source, ...inner]);
}

function heading(expansion: Expansion): Block {
  const { site, end, result, problems } = expansion;
  const { name } = site;
  const written = spell(tokensBetween(site, name.offset, Math.min(end, name.offset + 1000)), site.unit.dialect);
  const code =
    written.length <= MOST_CALL_LENGTH ? written : `${excerpt(name.text, 80)}${end > name.endOffset ? '(…)' : ''}`;
  const isCut = problems.some((problem) => problem.code === 'limit');
  const words = isCut ? 'was cut short' : result.length === 0 ? 'expands to nothing' : 'expands to';
  return { kind: 'heading', code, words, actions: actionsFor(expansion) };
}

function actionsFor(expansion: Expansion): Action[] {
  const { site, problems, stepCount, callCount } = expansion;
  const canInline = problems.length === 0 && site.macro?.directive !== undefined;
  return [
    ...(canInline ? [INLINE] : []),
    ...(canInline && callCount > 1 ? [ONE_LEVEL] : []),
    ...(stepCount > 1 ? [EXPLORE] : []),
    COPY,
  ];
}

/** `actions` lead to the whole of a result that is cut. */
export function resultBlocks(result: Tokens, dialect: Dialect, actions: readonly Action[]): Block[] {
  if (result.length === 0) return [];
  const all = layOut(result.slice(0, MOST_RESULT_TOKENS), dialect, READING_STYLE);
  const { lines, cut } = clip(all, MOST_RESULT_LINES);
  if (!cut && result.length <= MOST_RESULT_TOKENS) return [{ kind: 'code', lines }];
  const size = counted(result.length, 'token');
  return [
    { kind: 'code', lines: clip(lines, MOST_DEFINITION_LINES).lines },
    { kind: 'text', text: `… This is only the start of the result, which has ${size}.`, actions },
  ];
}

type SourceBlock = Block & { kind: 'source' };

export function sourceBlock(directive: Directive): SourceBlock {
  const written = directive.text
    .trim()
    .replace(/^#[ \t]+/, '#')
    .split(/\r\n?|\n/);
  // Backslashes are often lined up far to the right, where they would wrap.
  const tidy = written.map((line) => (/[ \t]\\$/.test(line) ? `${line.slice(0, -1).trimEnd()} \\` : line));
  const { lines, cut } = clip(tidy, MOST_DEFINITION_LINES);
  return { kind: 'source', lines: cut ? [...lines, '…'] : lines, directive };
}

function isWhole(source: SourceBlock | undefined): boolean {
  return source?.lines.length === 1 && source.lines[0].length <= READING_STYLE.width;
}

function clip(all: readonly string[], most: number): { lines: string[]; cut: boolean } {
  const kept = all.slice(0, most);
  const lines = kept.map((line) => (line.length > MOST_LINE_LENGTH ? excerpt(line, MOST_LINE_LENGTH) : line));
  return { lines, cut: all.length > most || kept.some((line) => line.length > MOST_LINE_LENGTH) };
}
