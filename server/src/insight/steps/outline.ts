/** A trace as a few lines of text, each with a comment. */
import { operandsOf, originOf } from '../../preprocessor/expansion/origin';
import type { Dialect } from '../../preprocessor/lexing/dialect';
import { excerpt, spell } from '../../preprocessor/lexing/spelling';
import type { Token, Tokens } from '../../preprocessor/lexing/token';
import type { Task } from '../../preprocessor/work/task';
import type { Expansion } from '../calls/expansion';
import { counted } from '../text/counted';
import { asOperand, firstOf } from './marks';
import { type StepAlone, textAfter } from './step';
import { stepsAloneOf, stepsOf } from './trace';

interface Line {
  readonly index: number;
  readonly text: string;
  readonly comment: string;
}

export interface OutlineSize {
  /** A trace of more steps than this is folded. */
  readonly steps: number;
  /** A longer expression is shown only by the part that changed. */
  readonly width: number;
}

/** The first steps, where a folded trace has no `#` or `##` to show. */
const OPENING_STEPS = 4;
/** How many tokens of the result are searched for the operators that made them. */
const SEARCHED_TOKENS = 5000;

export function* outlineOf(expansion: Expansion, size: OutlineSize): Task<string[]> {
  const { stepCount } = expansion;
  const isShort = stepCount <= size.steps;
  let lines = isShort ? [] : operatorLines(expansion, size);
  if (lines.length === 0) {
    lines = yield* stepLines(expansion, isShort ? stepCount : Math.max(OPENING_STEPS, size.steps >> 2), size.width);
  }
  const column = Math.max(0, ...lines.map(({ text }) => text.length).filter((length) => length <= size.width));
  const output: string[] = [];
  let next = 0;
  for (const { index, text, comment } of lines) {
    output.push(...fold(index - next), `${text.padEnd(column)}   // ${comment}`);
    next = index + 1;
  }
  return [...output, ...fold(stepCount - next)];
}

function fold(count: number): string[] {
  return count > 0 ? [`// … ${counted(count, 'step')}`] : [];
}

/** The whole expression after each step if it always fits, or else only what each step changes. */
function* stepLines(expansion: Expansion, count: number, width: number): Task<Line[]> {
  const { result, stepCount, problems, site } = expansion;
  const { dialect } = site.unit;
  const endsInResult = count === stepCount && problems.length === 0;
  if (endsInResult && spell(result, dialect, width).length > width) {
    return changeLines(yield* stepsAloneOf(expansion, width), width, dialect);
  }
  const steps = yield* stepsOf(expansion, 0, count, width);
  const wholes = steps.map((step) => spell(textAfter(step), dialect, width));
  if (wholes.some((whole) => whole.length > width)) return changeLines(steps, width, dialect);
  return steps.map(({ index, description }, i) => ({ index, text: oneLine(wholes[i]) || '‹›', comment: description }));
}

function changeLines(steps: readonly StepAlone[], width: number, dialect: Dialect): Line[] {
  return steps.map((step) => ({
    index: step.index,
    text: changeOf(step, width, dialect),
    // A change starts with the macro's name, and a hover has no room to say it twice.
    comment: step.description.replace(/body of [^;]*/, 'its body'),
  }));
}

function changeOf({ kind, before, after, call }: StepAlone, width: number, dialect: Dialect): string {
  const written = shorten(before, width, dialect);
  if (kind === 'paste' || kind === 'stringify') return `${written} → ${shorten(after, width, dialect)}`;
  const isLongCall = kind === 'substitute' && call.macro.functionLike && written.length > width >> 1;
  const left = `${isLongCall ? `${excerpt(call.name.text, width)}(…)` : written} → `;
  return left + shorten(after, Math.max(width >> 1, width * 1.5 - left.length), dialect);
}

/** The `#` and `##` steps whose tokens reach the result, and those that failed, in order. */
function operatorLines({ result, problems, site }: Expansion, { steps, width }: OutlineSize): Line[] {
  const { dialect } = site.unit;
  const lines = new Map<number, Line>();
  const pasteOf = (left: Token, right: Token): string =>
    `${excerpt(left.text, width)} ## ${excerpt(right.text, width)}`;
  for (const { step: index, operands, call } of problems) {
    if (index === undefined || !operands) continue;
    lines.set(index, { index, text: pasteOf(...operands), comment: `error: no single token, in ${call?.macro.name}` });
  }
  const shown = new Set<string>();
  const pending = result.slice(0, SEARCHED_TOKENS).reverse();
  for (let token = pending.pop(); token && lines.size < steps; token = pending.pop()) {
    const origin = originOf(token);
    if ((origin?.kind !== 'paste' && origin?.kind !== 'stringify') || lines.has(origin.step)) continue;
    const operation =
      origin.kind === 'paste'
        ? pasteOf(origin.left, origin.right)
        : `#${shorten(asOperand(firstOf(origin.operand, width)), width, dialect)}`;
    const text = `${operation} → ${shorten([token], width, dialect)}`;
    // A name that is pasted in five places is shown once.
    if (shown.has(text)) continue;
    shown.add(text);
    lines.set(origin.step, { index: origin.step, text, comment: `in ${origin.macro.name}` });
    pending.push(...operandsOf(token).slice(0, width));
  }
  return [...lines.values()].sort((a, b) => a.index - b.index).slice(0, steps);
}

/** A literal that is cut keeps its closing quote, so that the colours of the lines after it stay right. */
function shorten(tokens: Tokens, width: number, dialect: Dialect): string {
  const text = oneLine(spell(tokens, dialect, width));
  if (text.length <= width) return text || '‹›';
  const cut = excerpt(text, width);
  const isOpen = (cut.replace(/\\./g, '').match(/"/g)?.length ?? 0) % 2 === 1;
  return isOpen ? `${cut}"` : cut;
}

function oneLine(text: string): string {
  return text.replaceAll('\n', '⏎');
}
