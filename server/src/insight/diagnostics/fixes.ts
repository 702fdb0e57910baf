import { TokenKind } from '../../preprocessor/lexing/token';
import type { Task } from '../../preprocessor/work/task';
import { callAround, expand, type Expansion } from '../calls/expansion';
import { passageAt } from '../calls/passage';
import { siteOf, tokensFrom } from '../calls/site';
import { doubtAgainstWriting } from '../configuration/doubts';
import { notesOn } from '../notes';
import { type Fix, isLibrary, type Note } from '../notes/note';
import type { Span } from '../subject/span';
import type { Subject } from '../subject/subject';
import { directiveErrors } from './directives';
import { UnknownNames } from './unknown-names';

export interface Offer {
  readonly note: Note;
  readonly fix: Fix;
  /** Why it is not to be made: it rests on a missing or a guessed header. */
  readonly declined: string | undefined;
}

/** Editors ask at every change of the selection. */
const MOST_CALLS = 8;
const MOST_TOKENS = 300;

/** The fixes for the call or the directive at the start of a span, and for the first calls within it. */
export function* fixesIn(subject: Subject, span: Span): Task<Offer[]> {
  const passage = yield* passageAt(subject, span.start);
  const notes: Note[] = passage.inactive ? [] : directiveErrors(passage, new UnknownNames(passage));
  const first = yield* callAround(subject, span.start);
  const declined = new Map<Note, string | undefined>();
  function* addNotesOn(expansion: Expansion): Task<void> {
    const found = yield* notesOn(expansion);
    const doubt = found.some(({ fixes }) => fixes?.length) ? yield* doubtAgainstWriting(expansion) : undefined;
    for (const note of found) declined.set(note, doubt?.message);
    notes.push(...found);
  }
  if (first) yield* addNotesOn(first);
  let calls = 0;
  let tokens = 0;
  for (const token of tokensFrom(subject, span.start)) {
    if (token.offset >= span.end || calls >= MOST_CALLS || tokens++ >= MOST_TOKENS) break;
    if (token.kind !== TokenKind.Identifier || token.offset < (first?.end ?? 0)) continue;
    const site = yield* siteOf(subject, token);
    if (!site?.macro || site.mention) continue;
    calls++;
    yield* addNotesOn(yield* expand(site));
  }
  const { unit } = yield* subject.reading();
  const isEditable = ({ edits }: Fix): boolean =>
    edits.every(({ file }) => file === subject.file || (!isLibrary(unit, file) && !file.path.startsWith('<')));
  const offers = notes.flatMap((note) =>
    (note.fixes ?? []).filter(isEditable).map((fix) => ({ note, fix, declined: declined.get(note) })),
  );
  return offers.filter(({ fix }, index) => index === offers.findIndex((other) => other.fix.title === fix.title));
}
