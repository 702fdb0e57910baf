import { describe, expect, test } from 'vitest';
import { readCases } from '../support/cases.mjs';
import { useSnippets } from '../support/snippets.mjs';

const open = useSnippets();
const CASES = readCases('expansions.txt');
const withLine = (key) => test.each(CASES.filter(({ expected }) => key in expected));
const codesIn = (line = '') => line.split(' ').filter(Boolean);

async function noteCodes(source, options) {
  return (await (await open(source, options)).expansion()).notes.map(({ code }) => code);
}

describe('the cases', () => {
  withLine('notes')('notes: $name', async ({ source, expected, ...options }) => {
    expect(await noteCodes(source, options)).toEqual(expect.arrayContaining(codesIn(expected.notes)));
  });

  withLine('no-notes')('no-notes: $name', async ({ source, expected, ...options }) => {
    const codes = await noteCodes(source, options);
    expect(codesIn(expected['no-notes']).filter((code) => codes.includes(code))).toEqual([]);
  });

  withLine('value')('value: $name', async ({ source, expected, ...options }) => {
    expect((await (await open(source, options)).expansion()).value).toBe(expected.value);
  });

  test.each(CASES)('diagnostics: $name', async ({ source, expected, ...options }) => {
    const diagnostics = await (await open(source, options)).diagnostics();
    expect(diagnostics.map(({ code }) => code)).toEqual(codesIn(expected.diagnostics));
  });
});
