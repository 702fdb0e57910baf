import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { makeFolder } from './support/folder.mjs';
import { runCli } from './support/programs.mjs';

const cwd = makeFolder({ 'a.c': '#define QUOTE(x) #x\nQUOTE(a)\n' });

function expectRightRun(cache) {
  const env = { ...process.env, MACRO_INSIGHT_CACHE_DIR: cache };
  expect(runCli(['preprocess', 'a.c'], { cwd, env })).toMatchObject({ status: 0, stdout: '"a"\n', stderr: '' });
}

function filledCache() {
  const cache = makeFolder();
  expectRightRun(cache);
  const name = readdirSync(cache).find((name) => name.endsWith('.bytecode'));
  return { cache, file: path.join(cache, name) };
}

/** Bytecode that is turned down is written anew, as another file. */
function isAccepted({ cache, file }) {
  const before = statSync(file).ino;
  expectRightRun(cache);
  return statSync(file).ino === before;
}

test('a later run accepts the bytecode of the first', () => {
  expect(isAccepted(filledCache())).toBe(true);
});

test.each([
  ['empty', () => ''],
  ['cut short', (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ['zeroed after its first block', (bytes) => bytes.fill(0, 4096)],
  ['wrong in one bit', (bytes) => bytes.with(100_000, bytes[100_000] ^ 4)],
  ['from another build', (bytes) => bytes.with(0, bytes[0] ^ 1)],
])('bytecode that is %s is replaced', (_, damage) => {
  const filled = filledCache();
  writeFileSync(filled.file, damage(readFileSync(filled.file)));
  expect([isAccepted(filled), isAccepted(filled)]).toEqual([false, true]);
});

test('a cache folder that cannot be made costs only time', () => {
  expectRightRun(path.join(cwd, 'a.c', 'cache'));
});
