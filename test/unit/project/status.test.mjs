/** What the user is told of a project, over LSP. */
import { delimiter } from 'node:path';
import { expect, test } from 'vitest';
import { GCC, project, resultOf, statusOf } from './project.mjs';

test('the report has the compiler, the flags, the include paths and the headers not found', async () => {
  const p = project({ 'src/a.c': '\n#include "h.h"\n', 'inc/h.h': '\n\n#include <gone.h>\n' });
  p.database({ 'src/a.c': 'gcc -D A=1 -Iinc -Inowhere' }, 'build/compile_commands.json');
  const status = await statusOf(await (await p.serve()).show('inc/h.h'));
  expect(status).toMatchObject({
    compiler: expect.stringMatching(/^gcc \d+/),
    flagsFrom: 'build/compile_commands.json',
    context: 'src/a.c:2',
    warnings: ['<gone.h> was not found. Answers may be incomplete.'],
  });
  const lines = ['inc/h.h:3: <gone.h> was not found.', '-D A=1', p.at('inc'), `${p.at('nowhere')} (does not exist)`];
  for (const line of [...lines, '/usr/include (system)']) expect(status.report).toContain(`\n  ${line}\n`);
  expect(status.report).toContain(GCC);
});

test('a borrowed entry and a bad setting are named', async () => {
  const p = project({ 'a.c': '', 'b.c': '' });
  p.database({ 'a.c': 'gcc' });
  const server = await p.serve({ settings: { flags: '-DA' } });
  const complaint = 'macroInsight.flags must be an array of strings.';
  expect(await statusOf(await server.show('b.c'))).toMatchObject({
    flagsFrom: 'compile_commands.json (entry of a.c)',
    warnings: [complaint],
  });
  expect((await server.notification('window/showMessage')).message).toBe(complaint);
});

test('a slow compiler shows progress, which ends', async () => {
  const p = project({ 'a.c': 'MOCK' });
  // It goes on only once the test has seen the progress begin.
  const slow = p.mock('../gcc', `until [ -e '${p.at('go')}' ]; do sleep 0.05; done; exec '${GCC}' -DMOCK "$@"`);
  const server = await p.serve({
    settings: { compilerPath: slow.path, compilerTimeout: 120 },
    capabilities: { workspace: { configuration: true }, window: { workDoneProgress: true } },
  });
  const reports = [];
  server.connection.onUnhandledProgress(({ value }) => reports.push(value));
  const result = resultOf(await server.show('a.c'), 'MOCK');
  await expect
    .poll(() => reports, { timeout: 60_000 })
    .toMatchObject([{ kind: 'begin', message: expect.stringContaining('a.c') }]);
  p.write('go', '');
  expect(await result).toBe('1');
  await expect.poll(() => reports.at(-1).kind, { timeout: 60_000 }).toBe('end');
});

test("no program of the project's is run, for a source, a header or the list of contexts", async () => {
  const p = project({
    'a.c': '#include "h.h"\nA',
    'b.c': '#include "h.h"',
    'h.h': 'A',
    'sub/c.c': '#include "../h.h"',
  });
  const mocks = ['tools/gcc', 'tools/cc1', 'wrap', 'bin/gcc', '../deploy'].map((path) => p.mock(path));
  p.database({
    'a.c': [mocks[0].path, '-DA=1', 'a.c'],
    'b.c': ['gcc', `-B${p.at('tools')}`, '-wrapper', mocks[2].path, 'b.c'],
  });
  p.write('sub/.vscode/c_cpp_properties.json', { configurations: [{ compilerPath: mocks[4].path }] });
  const server = await p.serve({
    settings: { compilerPath: 'tools/gcc', compilerPathFromWorkspace: true },
    env: { PATH: [p.at('bin'), process.env.PATH].join(delimiter), MACRO_INSIGHT_CACHE_DIR: p.cacheDirectory },
  });
  const [source, header] = [await server.show('a.c'), await server.show('h.h')];
  expect([await resultOf(source, 'A'), await resultOf(header, 'A')]).toEqual(['1', '1']);
  expect(await header.request('macroInsight/contexts')).toHaveLength(4);
  expect((await statusOf(source)).warnings[0]).toMatch(/tools\/gcc was declined.*inside the workspace/);
  expect(mocks.flatMap((mock) => mock.runs())).toEqual([]);
});
