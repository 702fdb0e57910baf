/** Vitest's set-up file. A test whose tool is missing is skipped, or under CI fails. .ci/tools.mjs says who needs what. */
import { beforeEach } from 'vitest';
import { missingForUnitTest } from '../../../.ci/tools.mjs';

beforeEach(({ task, skip }) => {
  const titles = [];
  for (let part = task; part; part = part.suite) titles.unshift(part.name);
  const missing = missingForUnitTest(task.file.filepath, titles.join(' '));
  if (missing.length === 0) return;
  const reason = `This test needs ${missing.join(', ')}.`;
  if (process.env.CI) throw new Error(reason);
  skip(reason);
});
