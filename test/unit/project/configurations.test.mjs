import { expect, test } from 'vitest';
import { ChoiceStore } from '../../../client/src/common/choice-store';
import { CHOICES_KEY, isStoredChoices } from '../../../server/src/protocol/stored-choices';
import { project, resultOf, statusOf } from './project.mjs';

const SOURCE = { 'a.c': 'int n = N;' };

async function choose(document, label) {
  const offered = await document.request('macroInsight/configurations');
  const id = label === null ? null : offered.find((configuration) => configuration.label === label).id;
  return document.request('macroInsight/chooseConfiguration', { id });
}

test.each([
  [
    'a.o in compile_commands.json',
    'b.o in compile_commands.json',
    {
      'compile_commands.json': ['-DN=1 -o a.o', '-DN=2 -o b.o'].map((flags) => ({
        file: 'a.c',
        command: `gcc ${flags} a.c`,
      })),
    },
  ],
  [
    'build/compile_commands.json',
    'build-arm/compile_commands.json',
    {
      'build/compile_commands.json': [{ directory: '..', file: 'a.c', command: 'gcc -DN=1 a.c' }],
      'build-arm/compile_commands.json': [{ directory: '..', file: 'a.c', command: 'gcc -DN=2 a.c' }],
    },
  ],
  [
    'new in .vscode/c_cpp_properties.json',
    'old in .vscode/c_cpp_properties.json',
    {
      '.vscode/c_cpp_properties.json': {
        configurations: [
          { name: 'old', defines: ['N=2'] },
          { name: 'new', defines: ['N=1'] },
        ],
      },
    },
  ],
])('%s gives way to %s, also after a restart', async (usual, other, files) => {
  const p = project({ ...SOURCE, ...files });
  const state = async (document) => [await resultOf(document, 'N'), (await statusOf(document)).configuration];
  const before = await (await p.serve()).show('a.c');
  expect(await state(before)).toEqual(['1', usual]);
  const configurationChoices = await choose(before, other);
  expect(await state(before)).toEqual(['2', other]);

  const after = await (await p.serve({ options: { configurationChoices } })).show('a.c');
  expect(await state(after)).toEqual(['2', other]);
  const offered = await after.request('macroInsight/configurations');
  expect(offered.filter(({ current }) => current).map(({ label }) => label)).toEqual([other]);
  expect(await choose(after, null)).toEqual({ version: 1, choices: [] });
  expect(await state(after)).toEqual(['1', usual]);
});

test('a single configuration is not shown, and bad choices change nothing', async () => {
  const p = project(SOURCE);
  p.database({ 'a.c': 'gcc -DN=1 a.c' });
  const document = await (
    await p.serve({ options: { configurationChoices: { version: 1, choices: [3] } } })
  ).show('a.c');
  await expect(document.request('macroInsight/chooseConfiguration', { id: 'x' })).rejects.toThrow(/id must/);
  expect([await resultOf(document, 'N'), (await statusOf(document)).configuration]).toEqual(['1', undefined]);
});

test.each([
  [undefined, true],
  [{ version: 2, choices: [] }, false],
  [{ version: 1, choices: [{}] }, false],
  ['text', false],
])('the stored value %j is replaced: %s', async (first, isReplaced) => {
  let stored = first;
  const state = { get: () => stored, update: (_, value) => void (stored = value) };
  const store = new ChoiceStore(state, CHOICES_KEY, isStoredChoices);
  expect(store.initializationOptions().configurationChoices).toBeUndefined();
  const choices = { version: 1, choices: [{ flagFile: '/p/compile_commands.json' }] };
  expect([await store.save(choices), stored]).toEqual([isReplaced, isReplaced ? choices : first]);
  expect(store.initializationOptions()).toEqual({ configurationChoices: choices });
  expect(new ChoiceStore(state, CHOICES_KEY, isStoredChoices).initializationOptions().configurationChoices).toEqual(
    isReplaced ? choices : undefined,
  );
});
