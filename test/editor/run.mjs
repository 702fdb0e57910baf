/** Runs the Mocha suite in a real editor: node test/editor/run.mjs [--desktop] [--grep=PATTERN] [--report=FILE] */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { runTests } from '@vscode/test-electron';

const here = (file) => path.resolve(fileURLToPath(new URL(file, import.meta.url)));
const { values } = parseArgs({
  options: { desktop: { type: 'boolean' }, grep: { type: 'string' }, report: { type: 'string' } },
});
const scratch = mkdtempSync(path.join(tmpdir(), 'macro-insight-suite-'));
const folder = path.join(scratch, 'workspace');
const report = values.report ?? path.join(scratch, 'report.json');
mkdirSync(folder);
rmSync(report, { force: true });

try {
  await runTests({
    vscodeExecutablePath: process.platform === 'linux' && !values.desktop ? here('launcher.mjs') : undefined,
    extensionDevelopmentPath: here('../..'),
    extensionTestsPath: here('suite/index.cjs'),
    extensionTestsEnv: { EDITOR_SUITE_REPORT: report, EDITOR_SUITE_GREP: values.grep ?? '' },
    launchArgs: [folder],
  });
  // VS Code reports success when the extension host dies, so only the report proves that the suite ran.
  if (!existsSync(report)) throw new Error('The extension host ended before the suite did.');
  const { passed, failed } = JSON.parse(readFileSync(report, 'utf8'));
  console.log(`${passed} passed, ${failed} failed`);
  process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
