/** What a project's files must not be able to do in the installed extension. */
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openWorkbench, textOf } from '../workbench.mjs';

async function open(options) {
  const workbench = await openWorkbench(options);
  onTestFinished(() => workbench.close());
  return workbench;
}

/** A compiler outside the workspace that leaves a mark when it is run. */
function markingCompiler(name) {
  const folder = mkdtempSync(path.join(tmpdir(), 'macro-insight-compiler-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = path.join(folder, name);
  writeFileSync(file, '#!/bin/sh\n: > "$0.ran"\nexec gcc "$@"\n', { mode: 0o755 });
  return { file, ran: () => existsSync(`${file}.ran`) };
}

test.each([
  { name: 'gcc', chosenBy: 'workspace', trusted: false, runs: false },
  { name: 'gcc', chosenBy: 'workspace', trusted: true, runs: true },
  { name: 'setup.sh', chosenBy: 'workspace', trusted: true, runs: false },
  { name: 'setup.sh', chosenBy: 'user', trusted: false, runs: true },
])(
  'hovers work with $name in $chosenBy settings; trusted: $trusted, it runs: $runs',
  async ({ name, chosenBy, trusted, runs }) => {
    const compiler = markingCompiler(name);
    const choice = { 'macroInsight.compilerPath': compiler.file };
    const workbench = await open({
      files: {
        'a.c': '#define PORT 8080\nint port = PORT;\n',
        '.vscode/settings.json': JSON.stringify(chosenBy === 'workspace' ? choice : {}),
      },
      settings: chosenBy === 'user' ? choice : {},
      workspaceTrust: !trusted,
    });
    await workbench.hover('PORT;', '8080');
    expect(compiler.ran()).toBe(runs);
  },
);

test('source text stays text in a hover, and a declined call says why', async () => {
  const link = '[run](command:workbench.action.quit)';
  const workbench = await open({ files: { 'a.c': `#define LOOP LOOP "\`\`\` ${link} <b>"\nconst char *s = LOOP;\n` } });
  const hover = await workbench.hover('LOOP;', link);
  expect(await hover.locator('a[data-href*="quit"]').count()).toBe(0);

  await workbench.click('LOOP;');
  await workbench.runCommand('Expand macro inline');
  const notification = workbench.page.locator('.notification-list-item-message', { hasText: 'LOOP' });
  expect(await textOf(notification)).toMatch(/LOOP was not expanded\. .*again/);
  expect(await notification.locator('a').count()).toBe(0);
});
