import path from 'node:path';
import { expect, test } from 'vitest';
import { makeFolder } from '../support/folder.mjs';
import { startServer } from '../support/server.mjs';

const FILES = {
  'src/near.h': '#include <guarded.h>\n#include <once.h>\n',
  'first/guarded.h': '#ifndef GUARDED_H\n#define GUARDED_H\n#define DEEP 7\n#endif\n',
  'first/copy.h': '#if !defined(GUARDED_H)\n#define GUARDED_H\n#endif\n',
  'first/once.h': '#pragma once\n',
  'first/both.h': '',
  'second/both.h': '',
  'second/next.h': '#include_next <both.h>\n',
  'third/both.h': '',
  'lost/only.h': '#pragma once\n',
  'm0/port.h': '',
  'm4/port.h': '',
};
const FLAGS = ['-Ifirst', '-Isecond', '-isystem', 'third'];

async function hoverIn(source, { name = 'src/main.c', flags = FLAGS } = {}) {
  const text = `${source.replaceAll(' ¶ ', '\n')}\n`;
  const folder = makeFolder({ ...FILES, 'src/main.c': '#include <next.h>\n', [name]: text.replace('«', '') });
  const server = await startServer({ folders: [folder], settings: { flags } });
  try {
    return await (await server.open(path.join(folder, name), text, 'c')).hover();
  } finally {
    await server.stop();
  }
}

const plain = (markdown) => markdown.replace(/\[(.*?)\]\(\S*?\)/g, '$1').replace(/`|\\(?=\W|_)/g, '');

test.each([
  ['«#include "near.h"', '"near.h" is src/near.h', "through this file's own folder"],
  ['#include "«both.h"', '"both.h" is first/both.h', 'through the include folder first'],
  ['#define H <both.h> ¶ #include «H', '<both.h> is first/both.h', '#define H'],
  ['#include "near.h" ¶ «#include <guarded.h>', 'its guard GUARDED_H is already defined', 'main.c:1 → near.h:1'],
  ['#include "near.h" ¶ «#include <once.h>', '#pragma once', 'main.c:1 → near.h:2'],
  ['#include <guarded.h> ¶ «#include <copy.h>', 'is first/copy.h', 'already defined elsewhere: guarded.h:2'],
  ['«#include "absent.h"', '"absent.h" was not found', "Searched: this file's own folder, first, second, "],
  ['#if 0 ¶ «#include <both.h> ¶ #endif', 'is first/both.h', 'inactive'],
])('%s', async (source, ...phrases) => {
  const hover = plain(await hoverIn(source));
  for (const phrase of phrases) expect(hover).toContain(phrase);
});

test('#include_next goes on after the folder of its own file', async () => {
  const hover = plain(await hoverIn('«#include_next <both.h>', { name: 'second/next.h' }));
  expect(hover).toContain('is third/both.h');
  expect(hover).toContain('the system include folder third');
});

test('a header from the workspace says whether it is a guess', async () => {
  const guessed = await hoverIn('«#include "port.h"', { flags: [] });
  expect(guessed).toMatch(/a guess among 2 headers.*\[Choose header\]\(command:macroInsight\.chooseHeader/);
  const again = plain(await hoverIn('#include "only.h" ¶ «#include "only.h"', { flags: [] }));
  expect(again).toMatch(/is lost\/only\.h[^]*only match[^]*#pragma once/);
});

test("a macro's hover leads to its includes from the line of its place", async () => {
  const lines = (await hoverIn('#include "near.h" ¶ «DEEP')).split('\n');
  expect(lines).toHaveLength(4);
  const [, steps] = /guarded\.h:3.* via \[2 includes\]\(command:\S+?\?(\S+) "main\.c:1 → near\.h:1"\)/.exec(lines[3]);
  expect(JSON.parse(decodeURIComponent(steps))[0]).toEqual([
    { uri: expect.stringMatching(/main\.c$/), line: 1, text: '#include "near.h"' },
    { uri: expect.stringMatching(/near\.h$/), line: 1, text: '#include <guarded.h>' },
  ]);
  expect(await hoverIn('#define OWN 1 ¶ «OWN')).not.toContain(' via ');
});
