import type { Task } from '../preprocessor/work/task';
import { enclosureAt } from './calls/enclosure';
import { passageAt } from './calls/passage';
import { stringConversions } from './raw-strings/convert';
import type { Subject } from './subject/subject';

type Conversions = ReturnType<typeof stringConversions>;

/** The conversions to and from a raw string, unless a `#` would see the literal's new spelling. */
export function* conversionsAt(subject: Subject, offset: number): Task<Conversions> {
  const { scan, file } = subject;
  // A run of literals may begin before the nearest landmark.
  const landmark = scan.directiveAt(offset) ?? scan.landmarks[Math.max(0, scan.landmarkAt(offset) - 1)];
  const conversions = stringConversions(file.text, landmark.start, offset, scan.dialect);
  if (conversions.length === 0) return [];
  const { start } = conversions[0].edit;
  const enclosure = yield* enclosureAt(yield* passageAt(subject, start), start);
  return enclosure?.operandOf ? [] : conversions;
}
