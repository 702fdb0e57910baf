import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

const root = realpathSync(mkdtempSync(path.join(tmpdir(), 'macro-insight-test-')));
afterAll(() => rmSync(root, { recursive: true, force: true }));

// Tests must neither read nor fill the user's own cache.
process.env.MACRO_INSIGHT_CACHE_DIR = path.join(root, 'cache');

/** A new folder with these files, given by relative path. It is removed after the test file's last test. */
export function makeFolder(files = {}) {
  const folder = mkdtempSync(path.join(root, 'project-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}
