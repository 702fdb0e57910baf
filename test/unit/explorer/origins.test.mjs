import { expect, test } from 'vitest';
import { useSnippets } from '../support/snippets.mjs';
import { endsOf, Explorer, linesOf, wordsOf } from './explorer.mjs';

const open = useSnippets();

async function check(source, token, lines, options) {
  const explorer = new Explorer(await open(source, options));
  explorer.steppedOver = options?.steppedOver;
  expect(linesOf(await explorer.origin(token))).toEqual(lines);
}

const relay = (count) =>
  `#define P0(x) x\n${Array.from({ length: count }, (_, n) => `#define P${n + 1}(x) P${n}(x)\n`).join('')}`;

test('an argument, from its last hand-over back to the call', () =>
  check('#define G(n) n\n#define F(x) G(x)\n«F(1)»', '1', [
    'passed as n to G',
    'passed as x to F',
    'written at the call',
  ]));

test('a token of a body', () =>
  check('#define G(n) n\n#define F G(1)\n«F»', '1', ['passed as n to G', 'written in the body of F']));

test('a run of pastes is one link, with a chain for each piece', () =>
  check('#define F(a, b) a##_##b\n«F(x, y)»', 'x_y', [
    'pasted from x, _ and y in F',
    '  passed as a to F',
    '  written at the call',
    '  written in the body of F',
    '  passed as b to F',
    '  written at the call',
  ]));

test('a string, and a built-in', () =>
  check('#define S(s) #s\n#define F(x) S(x)\n«F(__LINE__)»', '"3"', [
    'quoted from 3 by # in S',
    '  passed as s to S',
    '  passed as x to F',
    '  given by the built-in __LINE__',
    '    written at the call',
  ]));

test('a macro with no file leads on to its name', () =>
  check('#define F N\n«F»', '7', ['the value of N, which the command line defines', '  written in the body of F'], {
    settings: { flags: ['-DN=7'] },
  }));

test('a long chain keeps its two ends', async () => {
  const { links } = await new Explorer(await open(`${relay(99)}«P99(1)»`)).origin('1');
  expect([0, 6, 12, 13].map((i) => wordsOf(links[i].sentence))).toEqual([
    'passed as x to P0',
    'passed on 88 more times',
    'passed as x to P99',
    'written at the call',
  ]);
});

test('a library that is stepped over is one link', () =>
  check('#include "p.h"\n«P9(1)»', '1', ['passed on 9 times inside p.h', 'passed as x to P9', 'written at the call'], {
    files: { 'p.h': relay(9) },
    steppedOver: ['p.h'],
  }));

test('a chain that doubles at each level stays small', async () => {
  const levels = Array.from({ length: 16 }, (_, n) => `#define D${n + 1}(x) D${n}(x##x)\n`).join('');
  const explorer = new Explorer(await open(`#define D0(x) x\n${levels}«D16(a)»`));
  const chain = await explorer.request('origin', { token: 0 });
  expect(linesOf(chain).length).toBeLessThan(500);
  expect(endsOf(chain).filter(({ location }) => !location)).toEqual([]);
});

test('each link has its place in the source and its step', async () => {
  const document = await open('#include "g.h"\n#define F(x) G(x)\n«F(1)»', {
    files: { 'g.h': '#define G(n) n ## u\n' },
  });
  const explorer = new Explorer(document);
  const [paste] = (await explorer.origin('1u')).links;
  const places = [paste, ...paste.sources[0].links].map(({ location: { uri, range }, step }) => [
    `${uri.split('/').at(-1)}:${range.start.line}:${range.start.character}-${range.end.character}`,
    step,
  ]);
  expect(places).toEqual([
    ['g.h:0:15-17', 2],
    ['g.h:0:13-14', 1],
    ['main.c:1:15-16', 0],
    ['main.c:2:2-3', undefined],
  ]);
  expect(await explorer.request('origin', { token: 1 })).toBeNull();
});
