/** `node .ci/slow.mjs FILE`: runs the slow suites, and adds them to the results that `npm test` left in FILE. */
import { existsSync, readFileSync } from 'node:fs';
import { suite, summarize, vitest } from './checks.mjs';
import { succeeds } from './setup.mjs';
import { BROWSER_NEEDS } from './tools.mjs';

const failure = (title) => ({ title, passed: 0, failed: 1, skips: [] });

const file = process.argv[2];
const results = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : [failure('The set-up of npm test')];
results.push(
  succeeds('npm', ['run', '--silent', 'package'])
    ? suite('Browser tests', { needs: BROWSER_NEEDS, ...vitest('test/editor/vitest.config.mjs') })
    : failure('Packaging for the browser tests'),
);
process.exitCode = summarize(results);
