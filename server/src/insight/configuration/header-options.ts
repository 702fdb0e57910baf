import type { WorkspaceHeader } from '../../preprocessor/compilation/header-finder';
import type { Task } from '../../preprocessor/work/task';
import { expand } from '../calls/expansion';
import { siteAt } from '../calls/site';
import type { Subject } from '../subject/subject';
import { doubtsOn } from './doubts';

/** The guessed header that the answer at `offset` rests on. If there is none: all the unit's headers that have namesakes. */
export function* headersToChoose(subject: Subject, offset?: number): Task<WorkspaceHeader[]> {
  const site = offset === undefined ? undefined : yield* siteAt(subject, offset);
  const doubts = site && !site.inactive ? yield* doubtsOn(yield* expand(site)) : [];
  const own = doubts.flatMap(({ header }) => header ?? []);
  const { unit } = yield* subject.reading();
  const headers = own.length > 0 ? own : unit.inclusions.flatMap(({ found }) => found.inWorkspace ?? []);
  return [...new Set(headers)].filter(({ others }) => others.length > 0);
}
