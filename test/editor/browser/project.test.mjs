/** A CMake project in the installed extension, with no settings. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { openWorkbench, textOf } from '../workbench.mjs';

const source = (name) => `#include "version.h"\n#include "role.h"\nconst char *${name} = BANNER;\n`;
const FILES = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.16)
project(Pair VERSION 4.7 LANGUAGES C)
configure_file(version.h.in generated/version.h)
include_directories(\${CMAKE_BINARY_DIR}/generated)
add_library(client client.c)
target_compile_definitions(client PRIVATE ROLE="asks")
add_library(server server.c)
target_compile_definitions(server PRIVATE ROLE="answers")
`,
  'version.h.in': '#define VERSION "@PROJECT_VERSION@"\n',
  'role.h': '#define BANNER ROLE VERSION\nstatic const char *role = BANNER;\n',
  'client.c': source('client'),
  'server.c': source('server'),
};

const BRIEFLY = { timeout: 3000 };

let workbench;
beforeAll(async () => {
  workbench = await openWorkbench({ files: FILES });
  execFileSync('cmake', ['-S', '.', '-B', 'build', '-DCMAKE_EXPORT_COMPILE_COMMANDS=ON'], { cwd: workbench.folder });
});
afterAll(() => workbench?.close());

async function expectBanner(role) {
  const hover = await workbench.hover('BANNER;', `"${role}"`);
  expect(await textOf(hover)).toContain(`"${role}" "4.7"`);
}

/** The editor redraws or closes the status list whenever an item changes, so it is opened afresh until `use` succeeds. */
function withStatusRow(hasText, use) {
  const { page } = workbench;
  const attempt = async () => {
    await page.keyboard.press('Escape');
    await page.locator('[id="status.languageStatus"]').click();
    const row = page.locator('.hover-language-status', { hasText });
    await row.waitFor(BRIEFLY);
    await use(row);
  };
  return vi.waitFor(attempt, { timeout: 60_000, interval: 300 });
}

test("each target's file has that target's macros, and the generated header's", async () => {
  await workbench.openFile('client.c');
  await expectBanner('asks');
  await workbench.openFile('server.c');
  await expectBanner('answers');
});

test('the language status item names the compiler and where the flags came from', async () => {
  const { page } = workbench;
  await workbench.openFile('client.c');
  await withStatusRow('Macros', async (row) =>
    expect(await row.innerText(BRIEFLY)).toMatch(/gcc.*build\/compile_commands\.json/s),
  );
  await page.keyboard.press('Escape');
});

test('"Choose context" reads a header as the chosen file sees it', async () => {
  await workbench.openFile('role.h');
  for (const [file, role] of [
    ['server.c', 'answers'],
    ['client.c', 'asks'],
  ]) {
    await workbench.runCommand('Choose context');
    await workbench.pick(file);
    await expectBanner(role);
  }
});

test('a missing header is a warning there, whose link leads to the report', async () => {
  const { page } = workbench;
  writeFileSync(path.join(workbench.folder, 'extra.c'), '#include <a_header_with_a_long_name_that_is_nowhere.h>\n');
  await workbench.openFile('extra.c');
  await withStatusRow('1 warning', async (row) => {
    const link = row.getByText('Show report');
    const { x, width } = await link.boundingBox(BRIEFLY);
    expect(x + width).toBeLessThan(page.viewportSize().width);
    await link.click(BRIEFLY);
  });
  await workbench.locate('extra.c:1: <a_header');
});
