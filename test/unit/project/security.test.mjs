/** A project's files cannot make us run a program. Each mock logs its runs. */
import { mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, relative } from 'node:path';
import { expect, test, vi } from 'vitest';
import { GCC, macrosOf, predefined, project } from './project.mjs';

function expectDeclined(found, mock) {
  expect(mock.runs()).toEqual([]);
  expect(found).toMatchObject({
    compilerPath: GCC,
    warnings: [expect.stringMatching(/declined.*Using .*gcc instead/)],
  });
}

function link(p, target, path) {
  mkdirSync(p.at(`${path}/..`), { recursive: true });
  symlinkSync(target, p.at(path));
  return p.at(path);
}

test.each([
  ['in the workspace', 'tools/gcc', (p, path) => path],
  ['by a relative path', 'gcc', () => './gcc'],
  ['by a detour', 'gcc', (p) => `${p.base}/cache/../my projé/gcc`],
  ['through a link from outside', 'gcc', (p, path) => link(p, path, '../bin/gcc')],
  ['through a linked folder', 'tools/gcc', (p) => `${link(p, p.at('tools'), '../bin')}/gcc`],
  ['through a link in the workspace', '../bin/gcc', (p, path) => link(p, path, 'gcc')],
  ["without a compiler's name", '../bin/deploy', (p, path) => path],
  ["with only the start of a compiler's name", '../bin/gcc-ar', (p, path) => path],
  ["with a compiler's name only on its link", '../bin/deploy', (p, path) => link(p, path, '../bin/gcc')],
])("an entry's program %s is declined, and its flags still count", async (_, place, spell) => {
  const p = project();
  const mock = p.mock(place);
  p.database({ 'a.c': [spell(p, mock.path), '-DA', 'a.c'] });
  const found = await p.find('a.c');
  expectDeclined(found, mock);
  expect(macrosOf(found)).toEqual(['A 1']);
});

test('so is one in another workspace folder', async () => {
  const p = project();
  const mock = p.mock('../second/gcc');
  p.database({ 'a.c': [mock.path] });
  expectDeclined(await p.finder({}, { workspaceFolders: [p.root, p.at('../second')] }).find(p.at('a.c')), mock);
});

test.each([
  ['the root of its database', 'build/compile_commands.json', {}],
  ['its repository', 'src/compile_commands.json', { '.git/HEAD': '' }],
])('for a loose file, %s counts as the workspace', async (_, database, files) => {
  const p = project(files);
  const mock = p.mock('tools/gcc');
  p.database({ 'src/a.c': [mock.path] }, database);
  expectDeclined(await p.finder({}, { folder: p.at('src'), workspaceFolders: [] }).find(p.at('src/a.c')), mock);
});

test('c_cpp_properties.json, nvcc and workspace settings are checked too, but not user settings', async () => {
  const p = project();
  const mock = p.mock('tools/gcc');
  expectDeclined(await p.find('a.c', { compilerPath: 'tools/gcc', compilerPathFromWorkspace: true }), mock);
  p.write('.vscode/c_cpp_properties.json', { configurations: [{ compilerPath: '${workspaceFolder}/tools/gcc' }] });
  expectDeclined(await p.find('a.c'), mock);
  p.database({ 'a.cu': ['nvcc', '-ccbin', mock.path] });
  expectDeclined(await p.find('a.cu'), mock);
  expect(predefined(await p.find('a.c', { compilerPath: p.mock('any name').path }), 'MOCK')).toBe('1');
});

test('launchers are never run', async () => {
  const p = project();
  const [ccache, script] = [p.mock('../bin/ccache'), p.mock('wrap.sh')];
  p.database({ 'a.c': [ccache.path, script.path, 'gcc'], 'b.c': [link(p, ccache.path, '../masquerade/gcc')] });
  for (const file of ['a.c', 'b.c']) expect(await p.find(file)).toMatchObject({ compilerPath: GCC, warnings: [] });
  expect([ccache.runs(), script.runs()]).toEqual([[], []]);
});

test('PATH entries that are relative or in the workspace are not used, by us or by the compiler', async () => {
  const p = project();
  const [inside, reachedRelatively] = [p.mock('bin/gcc'), p.mock('../relative/gcc')];
  const wrapper = p.mock('../tools/cc', 'exec gcc "$@"');
  const entries = [p.at('bin'), link(p, p.at('bin'), '../linked'), relative('.', p.at('../relative')), ''];
  vi.stubEnv('PATH', [...entries, process.env.PATH].join(delimiter));
  p.database({ 'a.c': 'gcc', 'b.c': [wrapper.path] });
  expect([(await p.find('a.c')).compilerPath, (await p.find('b.c')).compilerPath]).toEqual([GCC, wrapper.path]);
  expect([inside.runs(), reachedRelatively.runs()]).toEqual([[], []]);
});

test('only allow-listed flags reach the compiler, which runs away from the project', async () => {
  const unsafe = `-Btools -B tools -wrapper tools/x -specs=x --specs=x -fplugin=x.so -fplugin-arg-x-y -fpass-plugin=x
    -Xclang -load -Xclang x.so -Xclang -O1 -Wp,-O1 -Wp,-MD,x -Xpreprocessor -fplugin=x -fmodule-mapper=|x -fmodules
    -fdump-tree-all -fuse-ld=x -mllvm -load=x -mllvm=x -module-file-info --config x --config=x --gcc-toolchain=x -o x -MD
    -MF x -save-temps -ftime-trace -fprofile-use=x -fsanitize-ignorelist=x -resource-dir=x --cuda-path=x -iplugindir=x
    -mmcu=../x -march=@x -mspecs=x --target=../x -target /x -std=c99;x -O2;x -fexec-charset=/x -arch -Bx -include x -DX -Ix`;
  const p = project({ 'more.rsp': '-fplugin=x.so -fPIC' });
  const mock = p.mock('../gcc');
  p.database({ 'a.c': [mock.path, ...unsafe.split(/\s+/), '@more.rsp', '-O2', '--sysroot=sys', 'a.c'] });
  await p.find('a.c', { flags: ['-fplugin=y.so'] });
  expect(mock.runs()).toEqual([`/ -E -dD -v -x c -fPIC -O2 -isysroot${p.at('sys')} -`]);
});

test('a question that is not one plain operand never reaches the compiler', async () => {
  const p = project();
  const mock = p.mock('../gcc');
  const { compiler } = (await p.find('a.c', { compilerPath: mock.path })).build;
  const questions = [
    '__has_builtin(x)\n#include "secret.h"',
    '__has_builtin(x)\n',
    '__has_builtin(\n#pragma x\n)',
    '__has_builtin(_Pragma)',
    '__has_builtin(_Pragma("once"))',
    '__has_builtin(x) _Pragma("once")',
    '__has_attribute(__has_include)',
    '__has_include("secret.h")',
    '__has_builtin(x/*)',
    '__has_builtin(x\\)',
    `__has_builtin(${'x'.repeat(1000)})`,
  ];
  await compiler.ask(questions);
  expect(questions.map((question) => compiler.answer(question))).toEqual(questions.map(() => '0'));
  expect(mock.runs()).toHaveLength(1);
});
