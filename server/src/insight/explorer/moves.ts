/** Where each of the debugger's moves leads. A place is a run of steps, which is shown as one change. */
import { type IndexRange, type Move, NO_PARENT } from '../../protocol';
import type { CallTable } from './call-table';
import type { Hidden } from './libraries';

/** `from` must lie within the steps. Gives nothing if there is nowhere to go. */
export function destination(table: CallTable, hidden: Hidden, from: IndexRange, move: Move): IndexRange | undefined {
  const last = table.stepCount - 1;
  const isHidden = (step: number): boolean => step >= 0 && step <= last && hidden(table.ownerOf(step));
  const isShownOperator = (step: number): boolean => table.isOperator(step) && !isHidden(step);

  /** The step, with the hidden steps that it runs on into, in the directions given. */
  const run = (step: number, { back = false, forward = false }): IndexRange | undefined => {
    if (step < 0 || step > last) return undefined;
    let [start, end] = [step, step + 1];
    while (back && isHidden(start) && isHidden(start - 1)) start--;
    while (forward && isHidden(end - 1) && isHidden(end)) end++;
    return { start, end };
  };
  const find = (first: number, direction: 1 | -1, accepts: (step: number) => boolean): IndexRange | undefined => {
    for (let step = first; step >= 0 && step <= last; step += direction) if (accepts(step)) return single(step);
    return undefined;
  };

  switch (move.to) {
    case 'stay':
      return from;
    case 'start':
      return run(0, { forward: true });
    case 'end':
      return run(last, { back: true });
    case 'step':
      return run(Math.min(move.step, last), { back: true, forward: true });
    case 'forward':
      return run(from.end, { forward: true });
    case 'back':
      return run(from.start - 1, { back: true });
    case 'into':
      return run(firstUnseen(from), {});
    case 'over':
      return from.end > last ? undefined : over(table, from.end);
    case 'out':
      return out(table, from);
    case 'next-operator':
      return find(firstUnseen(from), 1, isShownOperator);
    case 'previous-operator':
      return find(from.start - 1, -1, isShownOperator);
    case 'call':
      return move.call < table.callCount ? nonEmpty(table.stepsOf(move.call)) : undefined;
    case 'macro': {
      const replacesIt = (step: number): boolean => {
        const call = table.ownerOf(step);
        return table.bodyStepOf(call) === step && table.macroOf(call).name === move.name;
      };
      return find(firstUnseen(from), 1, replacesIt) ?? find(0, 1, replacesIt);
    }
  }
}

/** The call that a run of steps is about: the one that it covers exactly, or else the outermost that it starts to replace. */
export function subjectOf(table: CallTable, { start, end }: IndexRange): number {
  const replaced = table.callsStartingAt(start).filter((call) => (table.bodyStepOf(call) ?? end) < end);
  return replaced.find((call) => table.stepsOf(call).end === end) ?? replaced.at(-1) ?? table.ownerOf(start);
}

export function isSingle({ start, end }: IndexRange): boolean {
  return end - start === 1;
}

export function single(step: number): IndexRange {
  return { start: step, end: step + 1 };
}

/** The whole of the call that comes next. An operator is no call, so it is one step. */
function over(table: CallTable, next: number): IndexRange {
  const owner = table.ownerOf(next);
  if (table.bodyStepOf(owner) !== next) return single(next);
  return { start: next, end: table.stepsOf(table.callsStartingAt(next).at(-1) ?? owner).end };
}

/** The whole of the innermost call that is more than what is shown. */
function out(table: CallTable, from: IndexRange): IndexRange | undefined {
  for (let call = table.ownerOf(from.start); ; call = table.parentOf(call)) {
    const steps = table.stepsOf(call);
    if (steps.end > from.end || (steps.end === from.end && steps.start < from.start)) return steps;
    if (call === NO_PARENT) return undefined;
  }
}

/** Of several steps that are shown as one, none has been seen on its own. */
function firstUnseen(from: IndexRange): number {
  return isSingle(from) ? from.end : from.start;
}

function nonEmpty(steps: IndexRange): IndexRange | undefined {
  return steps.start < steps.end ? steps : undefined;
}
