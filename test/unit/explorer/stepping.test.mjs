import { describe, expect, test } from 'vitest';
import { useSnippets } from '../support/snippets.mjs';
import { changeOf, Explorer, markedText, textOf, wordsOf } from './explorer.mjs';

const open = useSnippets();
const explore = async (source, options) => new Explorer(await open(source, options));

const QUOTE = '#define QUOTE(x) #x\n#define QUOTE_VALUE(x) QUOTE(x)\n#define PORT 8080\n';
const PAIR = `${QUOTE}#define CAT(a, b) a##b\n#define PAIR(n) CAT(n, 1), QUOTE_VALUE(PORT)\n«PAIR(x)»`;
const LIBRARY = {
  files: {
    'lib/each.h': '#define EACH(f, a, b) EACH_I(f, a, b)\n#define EACH_I(f, a, b) f(a) ONE(f, b)\n#include "one.h"\n',
    'lib/one.h': '#define ONE(f, x) ONE_I(f, x)\n#define ONE_I(f, x) f(x##__LINE__) END\n#define END __LINE__\n',
  },
};
const EACH = '#include "lib/each.h"\n#define GET(x) get(x)\n«EACH(GET, a, b)»';

describe('a frame', () => {
  test('marks each change, and says what happened', async () => {
    const frames = await (await explore(`${QUOTE}«QUOTE_VALUE(PORT)»`)).film();
    expect(frames.map((frame) => [changeOf(frame), wordsOf(frame.sentence)])).toEqual([
      [
        'QUOTE_VALUE(⟦PORT⟧) → QUOTE_VALUE(⟦8080⟧)',
        'Argument x of QUOTE_VALUE is expanded first: PORT is replaced by its body.',
      ],
      [
        '⟦QUOTE_VALUE(8080)⟧ → ⟦QUOTE(8080)⟧',
        'QUOTE_VALUE is replaced by its body, with its expanded argument filled in.',
      ],
      ['⟦QUOTE(8080)⟧ → ⟦#8080⟧', 'QUOTE is replaced by its body, with its argument filled in.'],
      ['⟦#8080⟧ → ⟦"8080"⟧', '# turns 8080 into the string "8080".'],
    ]);
  });

  test.each([
    ['#define F(a, b) a ## b\n«F(x, y)»', '## joins x and y into xy.'],
    ['#define F(a, b) a ## b\n«F(x, +)»', 'Error: ## cannot join x and + into one token.'],
    ['#define F(a, b) a ## b\n«F(x, )»', '## has an empty operand, so it joins nothing.'],
    ['#define F(a, ...) g(a, ## __VA_ARGS__)\n«F(x)»', '## drops the comma, since there are no variable arguments.'],
    ['#define F(...) __VA_OPT__(x)\n«F(1)»', '__VA_OPT__ keeps its content, since there are variable arguments.'],
    [
      '#define F(a, ...) g(a, ## __VA_ARGS__)\n«F(x,)»',
      '## keeps the comma, since the variable arguments are empty, but not left out.',
    ],
    ['#define F(a) #a\n«F()»', '# makes an empty string, since its operand is empty.'],
    ['#define F\n«F»', 'F expands to nothing.'],
    ['\n«__LINE__»', '__LINE__ is built in, and gives 2.'],
  ])('%j ends with: %s', async (source, sentence) => {
    const frame = await (await explore(source)).move('end');
    expect(wordsOf(frame.sentence)).toBe(sentence);
    expect(frame.failed).toBe(sentence.startsWith('Error'));
  });

  test('has the definition with its operator marked, and each argument in both forms', async () => {
    const explorer = await explore('#define N 4\n#define F(a, b, c, d) a /* */ \\\n  #b b c ## _ 0\n«F(N, N, N, N)»');
    const frame = await explorer.move('end');
    expect(markedText(frame.definition)).toBe('#define F(a, b, c, d) a\n  #b b c ⟦##⟧ _ 0');
    expect(frame.definition.location.range.start).toEqual({ line: 1, character: 8 });
    expect(frame.arguments.map((one) => [one.parameter, one.use, textOf(one.written), one.expanded?.[0].text])).toEqual(
      [
        ['a', 'expanded', 'N', '4'],
        ['b', 'both', 'N', '4'],
        ['c', 'written', 'N', undefined],
        ['d', 'unused', 'N', undefined],
      ],
    );
  });

  test.each([
    ['#x x', 'F(x, ...); x both as written and expanded', 'filled in, but with x as written beside # or ##.'],
    ['x #__VA_OPT__(__VA_ARGS__)', 'F(x, ...)', 'filled in.'],
  ])('says whether the body %s takes an argument in both forms', async (body, description, sentence) => {
    const explorer = await explore(`#define N 4\n#define F(x, ...) ${body}\n«F(N, N)»`);
    const frame = await explorer.move('macro', { name: 'F' });
    expect(wordsOf(frame.sentence)).toBe(`F is replaced by its body, with its expanded arguments ${sentence}`);
    expect((await explorer.document.expansion()).steps[frame.steps.start].description).toBe(`body of ${description}`);
  });

  test('has the stack, without a macro whose end the call has read past', async () => {
    const stackAt = async (source, name) =>
      (await (await explore(source)).move('macro', { name })).stack.map((entry) => [entry.name, entry.parameter]);
    expect(await stackAt(PAIR, 'PORT')).toEqual([
      ['PORT', undefined],
      ['QUOTE_VALUE', 'x'],
      ['PAIR', undefined],
    ]);
    expect(await stackAt(`${QUOTE}#define ALIAS QUOTE\n«ALIAS»(1)`, 'QUOTE')).toEqual([['QUOTE', undefined]]);
  });

  test('says why a name can no longer expand, from the step that brings it in', async () => {
    const explorer = await explore('#define G(x) x\n#define LATER 1\n#define SELF G LATER SELF\n«SELF»');
    const reasons = ({ tokens }) => tokens.map(({ blocked }) => blocked?.split(':')[0]);
    const [first, second] = await explorer.film();
    expect(reasons(first.before)).toEqual([undefined]);
    expect(reasons(first.after)).toEqual([undefined, undefined, 'SELF never expands again']);
    expect(reasons(second.before)).toEqual(['G was not called', undefined, 'SELF never expands again']);
    expect(reasons({ tokens: await explorer.resultTokens() })).toEqual(reasons(second.after));
  });

  test('gives each token its class, and statements their own lines', async () => {
    const { after } = await (await explore('#define N 4\n#define F do { f("a", N, 1); } while (0)\n«F»')).move('start');
    expect(textOf(after.tokens)).toBe('do {\n  f("a", N, 1);\n} while (0)');
    const classes = Object.fromEntries(after.tokens.map((token) => [token.text, token.class]));
    expect(classes).toMatchObject({
      do: 'keyword',
      f: 'name',
      '"a"': 'string',
      N: 'macro',
      1: 'number',
      ';': 'punctuation',
    });
  });

  test('holds only the neighbourhood of a change in a long text', async () => {
    const filler = 'x '.repeat(5000);
    const { before } = await (await explore(`#define N 4\n#define F ${filler} N ${filler}\n«F»`)).move('end');
    expect(before.tokens.length).toBeLessThan(1000);
    expect(markedText(before)).toMatch(/^…( x)+ ⟦N⟧( x)+ …$/);
  });
});

describe('moves', () => {
  test('over shows each call with all that it leads to, and into opens it', async () => {
    const explorer = await explore(PAIR);
    expect((await explorer.film('over')).map(changeOf)).toEqual([
      '⟦PAIR(x)⟧ → ⟦CAT(x, 1), QUOTE_VALUE(PORT)⟧',
      '⟦CAT(x, 1)⟧, QUOTE_VALUE(PORT) → ⟦x1⟧, QUOTE_VALUE(PORT)',
      'x1, ⟦QUOTE_VALUE(PORT)⟧ → x1, ⟦"8080"⟧',
    ]);
    expect(wordsOf(explorer.frame.sentence)).toBe('QUOTE_VALUE expands completely, in 4 steps.');
    expect(textOf(explorer.frame.arguments[0].expanded)).toBe('8080');
    expect(changeOf(await explorer.move('into'))).toBe('x1, QUOTE_VALUE(⟦PORT⟧) → x1, QUOTE_VALUE(⟦8080⟧)');
  });

  test('out shows each enclosing call in turn', async () => {
    const explorer = await explore(PAIR);
    await explorer.move('macro', { name: 'PORT' });
    expect(changeOf(await explorer.move('out'))).toBe('x1, ⟦QUOTE_VALUE(PORT)⟧ → x1, ⟦"8080"⟧');
    expect(changeOf(await explorer.move('out'))).toBe('⟦PAIR(x)⟧ → ⟦x1, "8080"⟧');
    expect(await explorer.move('out')).toBeNull();
  });

  test('the search for # and ## passes __VA_OPT__ by, in both directions', async () => {
    const explorer = await explore('#define F(a, ...) #a __VA_OPT__(a ## 1) __VA_OPT__(,)\n«F(x, y)»');
    const frames = (await explorer.film('next-operator')).slice(1);
    expect(frames.map(({ sentence }) => wordsOf(sentence))).toEqual([
      '# turns x into the string "x".',
      '## joins x and 1 into x1.',
    ]);
    expect(await explorer.move('previous-operator')).toEqual(frames[0]);
    expect(await explorer.move('previous-operator')).toBeNull();
  });

  test('running to a macro visits each of its calls, and starts again', async () => {
    const explorer = await explore('#define G(x) x\n#define F G(1) G(2)\n«F»');
    expect((await explorer.request('open')).macros).toEqual([
      { name: 'F', calls: 1 },
      { name: 'G', calls: 2 },
    ]);
    const next = async () => markedText((await explorer.move('macro', { name: 'G' })).before);
    expect([await next(), await next(), await next()]).toEqual(['⟦G(1)⟧ G(2)', '1 ⟦G(2)⟧', '⟦G(1)⟧ G(2)']);
    expect(await explorer.move('macro', { name: 'H' })).toBeNull();
  });

  test("a library's steps fold into few changes around the user's own macros", async () => {
    const explorer = await explore(EACH, LIBRARY);
    expect((await explorer.request('open')).libraries).toEqual([{ name: 'lib', steps: 7 }]);
    explorer.steppedOver = ['lib'];
    const frames = await explorer.film();
    expect(frames.map(changeOf)).toEqual([
      '⟦EACH(GET, a, b)⟧ → ⟦GET(a) ONE(GET, b)⟧',
      '⟦GET(a)⟧ ONE(GET, b) → ⟦get(a)⟧ ONE(GET, b)',
      'get(a) ⟦ONE(GET, b)⟧ → get(a) ⟦GET(b__LINE__) END⟧',
      'get(a) ⟦GET(b__LINE__)⟧ END → get(a) ⟦get(b__LINE__)⟧ END',
      'get(a) get(b__LINE__) ⟦END⟧ → get(a) get(b__LINE__) ⟦3⟧',
    ]);
    expect(wordsOf(frames[0].sentence)).toBe('2 steps inside lib, shown as one change.');
    await explorer.move('back');
    expect(await explorer.move('back')).toEqual(frames[2]);
    expect(changeOf(await explorer.move('into'))).toBe('get(a) ⟦ONE(GET, b)⟧ → get(a) ⟦ONE_I(GET, b)⟧');
    expect(await explorer.move('next-operator')).toBeNull();
  });
});

test('a run that reads past its first call is marked up to the closing parenthesis', async () => {
  const files = { 'lib.h': '#define CALL CALL_I\n#define CALL_I(f, x) f(1, x)\n' };
  const explorer = await explore('#include "lib.h"\n#define F(n, x) x\n«CALL»(F, a)', { files });
  explorer.steppedOver = ['lib.h'];
  expect(changeOf(await explorer.move('start'))).toBe('⟦CALL(F, a)⟧ → ⟦F(1, a)⟧');
  expect((await explorer.move('stay')).steps).toEqual({ start: 0, end: 2 });
});

describe('the call tree', () => {
  async function treeOf(explorer, parent = -1, indent = '') {
    const [{ calls }] = await explorer.request('calls', { wanted: { parent, start: 0 } });
    const lines = [];
    for (const { call, text, parameter, hasChildren } of calls) {
      lines.push(`${indent}${parameter ? `${parameter}: ` : ''}${textOf(text)}`);
      if (hasChildren) lines.push(...(await treeOf(explorer, call, `${indent}  `)));
    }
    return lines;
  }

  test('has each call below the one that it stands in', async () => {
    expect(await treeOf(await explore(PAIR))).toEqual([
      'PAIR(x)',
      '  CAT(x, 1)',
      '  QUOTE_VALUE(PORT)',
      '    x: PORT',
      '    QUOTE(8080)',
    ]);
  });

  test("leaves out a library's inner calls, but not what they call", async () => {
    const explorer = await explore(EACH, LIBRARY);
    explorer.steppedOver = ['lib'];
    expect(await treeOf(explorer)).toEqual(['EACH(GET, a, b)', '  GET(a)', '  GET(b__LINE__)']);
  });

  test('comes in pages, and reveals the one that holds a call', async () => {
    const calls = Array.from({ length: 250 }, (_, n) => `G(${n})`).join(' ');
    const explorer = await explore(`#define G(x) x\n#define F ${calls}\n«F»`);
    const { call } = (await explorer.move('end')).stack[0];
    const [top, page] = await explorer.request('calls', { wanted: { reveal: call } });
    expect(page).toMatchObject({ parent: top.leadsOn, start: 200, total: 250, leadsOn: call });
    expect(page.calls.map(({ text }) => textOf(text)).join(' ')).toBe(calls.slice(calls.indexOf('G(200)')));
  });
});

describe('the explorer', () => {
  test('follows an edit to the call, and to a definition in a header', async () => {
    const document = await open('#include "n.h"\n#define F(x) x + N\n«F(1)»', { files: { 'n.h': '#define N 4\n' } });
    const explorer = new Explorer(document);
    const result = async () => textOf((await explorer.move('end')).after.tokens);
    expect(await result()).toBe('1 + 4');
    await document.replace('F(1)', 'F(2)');
    expect(await result()).toBe('2 + 4');
    await document.server.open(`${document.folder}/n.h`, '#define N 5\n');
    expect(await result()).toBe('2 + 5');
    await document.replace('x + N', 'x');
    expect(changeOf(await explorer.move('step', { step: 1 }))).toBe('⟦F(2)⟧ → ⟦2⟧');
    await document.server.request('macroInsight/explorer/close', {});
    expect(await result()).toBe('2');
    await document.replace('F(2)', 'f(2)');
    expect(await explorer.request('open')).toBeNull();
  });

  test('finds the call around an argument only when asked to', async () => {
    const explorer = await explore('#define F(x) x\nF(1 + «2»)');
    expect(await explorer.request('open')).toBeNull();
    expect(textOf((await explorer.request('open', { enclosing: true })).call)).toBe('F(1 + 2)');
  });

  test.each([
    ['a body', '#define G(x) x\n#define F(p) «G(p)»', 'p'],
    ['a condition', '#define G(x) x\n#if «G(1)»\n#endif', '1'],
    ['inactive code', '#define G(x) x\n#if 0\n«G(1)»\n#endif', '1'],
  ])('works in %s', async (_, source, result) => {
    const explorer = await explore(source);
    expect(textOf((await explorer.move('end')).after.tokens)).toBe(result);
    expect((await explorer.origin(result)).links.map(({ kind }) => kind)).toEqual(['passed', 'written']);
  });

  test('says what is wrong with a call that has no steps', async () => {
    const explorer = await explore('#define F(a, b) a\n«F(1)»');
    expect(await explorer.request('open')).toMatchObject({
      stepCount: 0,
      problems: [expect.stringContaining('2 arguments')],
    });
    expect(await explorer.move('start')).toBeNull();
  });

  test.each([{ work: 3000 }, { resultSize: 1000 }, { nesting: 10 }])(
    'shows the steps up to the limit %j',
    async (limits) => {
      const levels = Array.from({ length: 14 }, (_, n) => `#define L${n + 1}(x) L${n}(x x) + 1\n`).join('');
      const explorer = await explore(`#define L0(x) x\n${levels}«L14(a)»`, { settings: { limits } });
      const { stepCount, problems } = await explorer.request('open');
      expect(problems).toEqual([expect.stringContaining(`macroInsight.limits.${Object.keys(limits)[0]}`)]);
      expect(await explorer.film()).toHaveLength(stepCount);
      expect(wordsOf((await explorer.move('call', { call: 0 })).sentence)).toBe(
        `${stepCount} steps, shown as one change.`,
      );
    },
  );

  test.each([
    ['move', { move: { to: 'sideways' } }, 'move.to'],
    ['move', { move: { to: 'step', step: -1 } }, 'move.step'],
    ['move', { move: { to: 'back' }, from: { start: 1, end: 1 } }, 'from.end'],
    ['move', { move: { to: 'back' }, steppedOver: 'lib' }, 'steppedOver'],
    ['calls', {}, 'wanted.parent'],
    ['result', { start: 0.5 }, 'start'],
    ['origin', {}, 'token'],
  ])('%s with %j names the bad parameter', async (name, params, cause) => {
    await expect((await explore(PAIR)).request(name, params)).rejects.toThrow(`${cause} must be`);
  });

  test('reaches any place in a million steps', async () => {
    const levels = Array.from({ length: 19 }, (_, n) => `#define L${n + 1}(x) L${n}(x) L${n}(x)\n`).join('');
    const explorer = await explore(`#define L0(x)\n${levels}#define ALL(x) L19(x) x\n«ALL(done)»`);
    expect((await explorer.request('open')).stepCount).toBe(2 ** 20);
    expect(changeOf(await explorer.move('end'))).toBe('⟦L0(done)⟧ done → ⟦⟧done');
    const [{ call }] = explorer.frame.stack;
    expect(await explorer.request('calls', { wanted: { reveal: call } })).toHaveLength(21);
    await explorer.move('step', { step: 2 });
    expect((await explorer.move('out')).steps).toEqual({ start: 2, end: 2 ** 19 + 1 });
    expect(changeOf(await explorer.move('over'))).toBe('⟦L18(done)⟧ done → ⟦⟧done');
    expect((await explorer.origin('done')).links.map(({ kind }) => kind)).toEqual(['omitted', 'written']);
  });
});
