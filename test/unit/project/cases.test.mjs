import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readCases } from '../support/cases.mjs';
import { makeFolder } from '../support/folder.mjs';
import { startServer } from '../support/server.mjs';
import { tokensOf } from '../support/tokens.mjs';

const wordsIn = (line = '') => line.split(' ').filter(Boolean);

test.each(readCases('projects.txt'))('$name', async ({ name, source, files, expected }) => {
  const folder = makeFolder();
  const own = expected.path ?? name;
  for (const [file, text] of Object.entries({ ...files, [own]: source.replace(/[«»]/g, '') })) {
    mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    writeFileSync(path.join(folder, file), text.replaceAll('@ROOT@', folder));
  }
  const server = await startServer({ folders: [folder] });
  try {
    const file = await server.open(path.join(folder, own), source);
    const { result, notes, conditions } = await file.expansion();
    const codes = notes.map(({ code }) => code);
    if (expected.result) expect(tokensOf(result)).toEqual(tokensOf(expected.result));
    expect(codes).toEqual(expect.arrayContaining(wordsIn(expected.notes)));
    expect(codes.filter((code) => wordsIn(expected['no-notes']).includes(code))).toEqual([]);
    expect(conditions).toEqual(expect.arrayContaining(wordsIn(expected.conditions)));
    expect((await file.diagnostics()).map(({ code }) => code)).toEqual(wordsIn(expected.diagnostics));
    if (expected.says) expect(await file.hover()).toContain(expected.says);
    if (expected['never-says']) expect(await file.hover()).not.toContain(expected['never-says']);
    if (!expected.inline) return;
    const { edit, disabled } = (await file.codeActions()).find(({ kind }) => kind === 'refactor.inline.macro.full');
    const written = disabled ? 'refused' : edit.changes[file.uri][0].newText;
    expect(tokensOf(written)).toEqual(tokensOf(expected.inline));
  } finally {
    await server.stop();
  }
});
