/**
 * Explains why a call did not expand as its author may have meant. Each other file here is one rule, or a helper of the
 * rules. This one runs them for a hover.
 */
import type { Task } from '../../preprocessor/work/task';
import { type Enclosure, enclosureAt } from '../calls/enclosure';
import { type Expansion, isCall } from '../calls/expansion';
import type { Span } from '../subject/span';
import { commaSplitsArgument } from './comma-splits-argument';
import { errors } from './errors';
import { notCalled, notCalledInResult } from './not-called';
import { notDefinedHere, notDefinedInResult } from './not-defined-here';
import type { Note } from './note';
import { operandIsAPlainName } from './operand-is-a-plain-name';
import { isAnOperand, operandNotExpanded } from './operand-not-expanded';
import { operandsIn } from './operands';
import { parameterInString } from './parameter-in-string';
import { pastedNameUnknown } from './pasted-name-unknown';
import { followedScene, type Scene, sceneOf } from './scene';
import { selfReference } from './self-reference';
import { stringifiedBackslash } from './stringified-backslash';
import { undefinedInCondition } from './undefined-in-condition';
import { warningsIn } from './warnings';

/** A hover has room for few. */
const MOST_OF_ONE_CODE = 2;

/** Errors first, then warnings, then the rules that may have surprised. */
export function* notesOn(expansion: Expansion): Task<Note[]> {
  const { site, result } = expansion;
  const enclosure = site.macro && !site.mention ? yield* enclosureAt(site, site.name.offset) : undefined;
  const inCondition = site.mention ? [] : undefinedInCondition(site, result);
  if (!isCall(expansion)) {
    const isOperand = site.macro?.functionLike && !site.name.painted ? [] : isAnOperand(site, enclosure);
    return [...isOperand, ...notCalled(site, enclosure), ...notDefinedHere(site), ...inCondition];
  }
  const scene = yield* sceneOf({ ...expansion, passage: site, name: site.name });
  const operands = operandsIn(scene);
  const isQuoted = isAnOperand(site, enclosure);
  return fewest([
    ...isQuoted,
    ...errors(scene).flatMap((error) => (error.cause ? [error, error.cause] : [error])),
    ...(isQuoted.length > 0 ? [] : yield* warningsOn(scene, enclosure)),
    ...scene.calls.flatMap((call) => (scene.isUsers(call.name) ? commaSplitsArgument(scene, call, false) : [])),
    ...operandNotExpanded(scene, operands),
    ...operandIsAPlainName(scene, operands),
    ...stringifiedBackslash(scene, operands),
    ...pastedNameUnknown(scene),
    ...parameterInString(scene),
    ...selfReference(scene, site.name.text),
    ...notCalledInResult(scene),
    ...notDefinedInResult(site, scene),
    ...inCondition,
  ]);
}

/** What harm a call in an argument does shows only in the result of the outermost call. */
function* warningsOn(scene: Scene, enclosure: Enclosure | undefined): Task<Note[]> {
  if (!enclosure) return warningsIn(scene);
  const outer = scene.groups.length > 0 ? yield* followedScene(scene.passage, enclosure.root) : undefined;
  const isOwn = ({ start }: Span): boolean => start >= scene.span.start && start < scene.span.end;
  return outer ? warningsIn(outer).filter(({ span, others = [] }) => [span, ...others].some(isOwn)) : [];
}

function fewest(notes: readonly Note[]): Note[] {
  const kept: Note[] = [];
  for (const note of notes) {
    const alike = kept.filter(({ code }) => code === note.code);
    if (alike.length < MOST_OF_ONE_CODE && !alike.some(({ message }) => message === note.message)) kept.push(note);
  }
  return kept;
}
