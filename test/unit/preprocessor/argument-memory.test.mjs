/** A costly argument that comes again is not expanded again. Nothing but the time may tell. */
import { expect, test } from 'vitest';
import { CodePass } from '../../../server/src/preprocessor/unit/code-pass';
import { Place } from '../../../server/src/preprocessor/unit/place';
import { runToEnd } from '../../../server/src/preprocessor/work/task';
import { COMPILERS, compilerVerdict, makeInput, MSVC_TARGET, ourVerdict, unitOf } from './engine.mjs';
import { sample } from './random-macros.mjs';
import { doubling } from './runaways.mjs';

/** `SLOW` gives nothing, in so many calls. */
const SLOW_CALLS = 1 + 9 + 9 ** 2 + 9 ** 3;
const PRELUDE = `#define S0
#define S1${' S0'.repeat(9)}
#define S2${' S1'.repeat(9)}
#define SLOW${' S2'.repeat(9)}
#define ID(...) __VA_ARGS__
#define CAT(a, b) a ## b
#define QUOTE(...) #__VA_ARGS__
#define SHOW(...) QUOTE(<__VA_ARGS__>) __VA_ARGS__
#define COMMA ,
`;
/** To note it, to record it, and to recall it. */
const THRICE = 'USE\nUSE\nUSE\n';

/** Each call of the unit as an observer sees it, and how many calls the observer was spared. */
async function callsIn(unit, { remembers }) {
  await runToEnd(unit.settle());
  const calls = [];
  let macros = new Set();
  let [count, spared, firstId] = [0, 0, 0];
  const observer = {
    follows: false,
    began(call) {
      if (count++ === 0) firstId = call.id;
      macros.add(call.macro.name);
    },
    replaced() {},
  };
  if (remembers) {
    observer.skipped = (skipped) => {
      count += skipped.calls;
      spared += skipped.calls;
      for (const macro of skipped.macros) macros.add(macro.name);
    };
  }
  const describe = ({ text, flags, offset, origin }) => `${text} ${flags} ${offset} ${origin?.step}`;
  const pass = new CodePass(new Place(unit, unit.log[0]), 0, {}, observer);
  await runToEnd(
    pass.each(({ output, problems, meter: { steps, work } }) => {
      const messages = problems.map(({ message }) => message);
      calls.push([output.map(describe), messages, [...macros], count, firstId, steps, work].join('\n'));
      [macros, count] = [new Set(), 0];
    }),
  );
  return { calls, spared };
}

async function expectSameAsWatched(input) {
  const unit = await unitOf(input);
  const watched = await callsIn(unit, { remembers: false });
  const { calls, spared } = await callsIn(unit, { remembers: true });
  expect(calls).toEqual(watched.calls);
  return spared;
}

const CHANGES = {
  'a macro gets a new body': `#define N 1\n#define USE ID(SLOW N)\n${THRICE}#undef N\n#define N 2\n${THRICE}`,
  'a plain name becomes a macro': `#define USE ID(SLOW N)\n${THRICE}#define N 2\n${THRICE}#undef N\n${THRICE}`,
  'a pasted name becomes a macro': `#define USE ID(SLOW CAT(N, 1))\n#define N1 a\n${THRICE}#undef N1\n#define N1 b\nUSE`,
  'a macro is disabled from outside': `#define USE ID(SLOW INNER)\n#define INNER OUTER\n#define OUTER [USE]\n${THRICE}OUTER`,
  'a macro is no longer disabled': `#define USE ID(SLOW INNER)\n#define INNER OUTER\n#define OUTER [USE]\nOUTER OUTER OUTER USE`,
  'it uses __LINE__ and __COUNTER__': `#define USE ID(SLOW __LINE__) ID(SLOW __COUNTER__)\n${THRICE}${THRICE}`,
  'it asks a built-in and drops the answer': `#define DROP(...)\n#define EAT(x) DROP(x)
#define USE ID(SLOW EAT(__COUNTER__))\n${THRICE}${THRICE}__COUNTER__`,
  'it ends in white space': `#define JOIN(x) QUOTE(x+)\n#define USE JOIN(a SLOW)\n${THRICE}`,
};

test.each(COMPILERS.flatMap((compiler) => Object.keys(CHANGES).map((title) => [title, compiler])))(
  'where %s, the tokens are those of %s',
  async (title, compiler) => {
    const input = makeInput(`${PRELUDE}${CHANGES[title]}\n`, { compiler });
    const expected = compilerVerdict(input);
    expect(expected).not.toEqual(['rejected']);
    expect(await ourVerdict(input)).toEqual(expected);
    await expectSameAsWatched(input);
  },
);

test('from its third use on, an argument costs no calls', async () => {
  const spared = await expectSameAsWatched(makeInput(`${PRELUDE}#define USE ID(SLOW 1)\n${'USE\n'.repeat(10)}`));
  expect(spared).toBe(8 * SLOW_CALLS);
});

test('it lasts over an edit in code, and an edit to a macro shows', async () => {
  const unit = await unitOf(makeInput(`${PRELUDE}#define N 1\n#define USE ID(SLOW N)\n${THRICE}a`));
  const { file } = unit.options;
  const replaceLast = async (old, newText) => {
    const start = file.text.lastIndexOf(old);
    unit.fileChanged(file.edit({ start, end: start + old.length, newText }));
    const { calls, spared } = await callsIn(unit, { remembers: true });
    return [calls.map((call) => call[0]).join(''), spared / (SLOW_CALLS + 1)];
  };
  expect(await replaceLast('a', 'b')).toEqual(['111b', 1]);
  expect(await replaceLast('b', 'c')).toEqual(['111c', 3]);
  expect(await replaceLast('1', '2')).toEqual(['222c', 1]);
});

test.each([
  ['work', [5000, 8000, 11_000, 14_000, 20_000, 24_000, 25_000, 26_000, 28_000]],
  ['nesting', [5, 6, 7, 8, 9]],
  ['resultSize', [54, 60, 66, 72, 78, 84]],
])('the limit on %s stops a call at the same place', async (limit, values) => {
  const source = `${PRELUDE}#define USE ID(SLOW 1)\n#define E\n#define DEEP USE${' E'.repeat(18)}\n#define DEEPER USE DEEP${' E'.repeat(18)}\n`;
  let spared = 0;
  for (const value of values)
    spared += await expectSameAsWatched(makeInput(`${source}${THRICE}DEEP\nDEEPER\n`, { limits: { [limit]: value } }));
  expect(spared).toBeGreaterThan(0);
});

test('a hopeless call is stopped early at the same place', async () => {
  const source = `${PRELUDE}#define USE ID(SLOW 1)\n${doubling('USE')}${THRICE}D60\n`;
  expect(await expectSameAsWatched(makeInput(source, { limits: { work: 1_000_000 } }))).toBeGreaterThan(SLOW_CALLS * 2);
});

test.each([
  ['gcc', { compiler: 'gcc' }],
  ['clang-22', { compiler: 'clang-22' }],
  ['clang-22 for MSVC', { compiler: 'clang-22', flags: [MSVC_TARGET] }],
  ['cl.exe', { compiler: 'cl.exe', standard: 'c11' }],
])('random arguments under changing macros expand as when every call is watched, as %s', async (name, build) => {
  const programs = sample(name !== 'gcc' && name !== 'clang-22', 20);
  const uses = programs.flatMap(({ definitions, code }, index) => {
    const others = programs.at(index - 1).definitions;
    // `B` is disabled while its body uses the argument.
    const within = '#undef B\n#define B [USE]\nUSE USE USE B B B USE\n';
    return code.map(
      (text) => `${definitions}#undef USE\n#define USE SHOW(SLOW ${text})\n${THRICE}${others}${THRICE}${within}`,
    );
  });
  expect(await expectSameAsWatched(makeInput(PRELUDE + uses.join(''), build))).toBeGreaterThan(
    uses.length * SLOW_CALLS,
  );
});
