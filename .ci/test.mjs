/** `npm test`: installs what is missing, runs every check even after one fails, and adds up the results. */
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { ensureCodeServer } from '../test/editor/install.mjs';
import { ensureDebianPackages, ensureNodeModules, runOrExit, succeeds } from './setup.mjs';

ensureDebianPackages();
ensureNodeModules();
ensureCodeServer();
runOrExit('npm', ['run', '--silent', 'package']);

const reports = mkdtempSync(path.join(tmpdir(), 'macro-insight-reports-'));
const results = [
  check('Lint', ['node_modules/eslint/bin/eslint.js', '--max-warnings=0', '.']),
  check('Types', ['node_modules/typescript/bin/tsc']),
  check('Grammars are up to date', ['syntaxes/generate.mjs', '--check']),
  suite('Unit tests', (report) => vitest('vitest.config.mjs', report), vitestCounts),
  suite('Editor suite', (report) => ['test/editor/run.mjs', `--report=${report}`]),
  // They need code-server.
  ...(process.platform === 'linux'
    ? [suite('Browser tests', (report) => vitest('test/editor/vitest.config.mjs', report), vitestCounts)]
    : []),
];
rmSync(reports, { recursive: true });

console.log();
for (const { title, failed } of results) console.log(`${failed > 0 ? 'FAILED' : 'ok    '} ${title}`);
const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exitCode = total('failed') > 0 ? 1 : 0;

function check(title, args) {
  console.log(`\n== ${title}`);
  return succeeds(process.execPath, args) ? { title, passed: 1, failed: 0 } : { title, passed: 0, failed: 1 };
}

/** A runner that fails without a failed test, leaves no report or passes nothing still counts as one failure. */
function suite(title, argsFor, toCounts = (report) => report) {
  const report = path.join(reports, `${title}.json`);
  const run = check(title, argsFor(report));
  if (!existsSync(report)) return { title, passed: 0, failed: 1 };
  const { passed, failed, skipped } = toCounts(JSON.parse(readFileSync(report, 'utf8')));
  const failures = failed + (process.env.CI ? skipped : 0);
  return { title, passed, failed: Math.max(failures, run.failed, passed === 0 ? 1 : 0) };
}

function vitest(config, report) {
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${report}`];
  return ['node_modules/vitest/vitest.mjs', 'run', `--config=${config}`, ...reporters];
}

function vitestCounts({ numPassedTests, numFailedTests, numPendingTests }) {
  return { passed: numPassedTests, failed: numFailedTests, skipped: numPendingTests };
}
