/** Inputs that would take for ever, or all memory, but for a limit. Each names the limit that stops it. */
export const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('');

const doubling = (leaf, between = ' ') =>
  `#define D0 ${leaf}\n${repeat(60, (n) => `#define D${n + 1} D${n}${between}D${n}\n`)}`;
const nested = (name, depth, inner) => `${name}(`.repeat(depth) + inner + ')'.repeat(depth);
const bomb = (extra = '') =>
  Object.fromEntries(
    Array.from({ length: 40 }, (_, n) => [`${n}.h`, n < 39 ? extra + `#include "${n + 1}.h"\n`.repeat(2) : '']),
  );

export const RUNAWAYS = {
  'doubling tokens': () => ({ limit: 'resultSize', source: `${doubling('word')}D60\n` }),
  'doubling nothing': () => ({ limit: 'work', source: `${doubling('')}D60\n` }),
  'doubling an argument': () => ({ limit: 'resultSize', source: `#define T(x) x x\n${nested('T', 60, 'a')}\n` }),
  'doubling into an argument': () => ({
    limit: 'resultSize',
    source: `${doubling('a b c d e f g h')}#define I(x) x\nI(D60)\n`,
  }),
  'one huge string': () => ({
    limit: 'work',
    source: `#define S(x) #x\n#define X(x) S(x)\n${nested('X', 60, '"a"')}\n`,
  }),
  'one huge name': () => ({
    limit: 'resultSize',
    source: `#define C(x) x##x\n#define X(x) C(x)\n${nested('X', 60, 'a')}\n`,
  }),
  'a large argument handed on and on': () => ({
    limit: 'resultSize',
    source: `${doubling('x')}${repeat(500, (n) => `#define H${n}(x) H${n + 1}(x) .\n`)}H0(D17)\n`,
  }),
  'doubling built-in macros': () => ({
    limit: 'work',
    source: `${doubling('Z(__LINE__ __DATE__ __FILE__)')}#define Z(x) N(x)\n#define N(x)\nD60\n`,
  }),
  'doubling pragmas': () => ({ limit: 'work', source: `${doubling('_Pragma("push_macro(\\"a\\")")')}D60\n` }),
  'a long chain of macros': () => ({
    limit: 'nesting',
    source: `${repeat(30_000, (n) => `#define M${n} M${n + 1}\n`)}M0\n`,
  }),
  'deeply nested calls': () => ({ limit: 'resultSize', source: `#define I(x) x\n${nested('I', 20_000, 'a')}\n` }),
  'thousands of runaway calls': () => ({ limit: 'work', source: doubling('') + 'D60\n'.repeat(3000) }),
  'thousands of huge results': () => ({ limit: 'resultSize', source: doubling('word') + 'D60\n'.repeat(3000) }),
  'thousands of open calls': () => ({
    limit: 'work',
    source: `#define F(x) x\n${'F( a b c\n'.repeat(20_000)}\n`,
    cutsTheEnd: true,
  }),
  'a runaway condition': () => ({ limit: 'work', source: `${doubling('1', '+')}#if D60\n#endif\n` }),
  'thousands of runaway conditions': () => ({ limit: 'work', source: doubling('') + '#if D60\n#endif\n'.repeat(3000) }),
  'a huge condition': () => ({ limit: 'resultSize', source: `#if ${'1+'.repeat(10_000_000)}1\n#endif\n` }),
  'a huge definition': () => ({ limit: 'resultSize', source: `#define H ${'1+'.repeat(10_000_000)}1\nH\n` }),
  'a huge call': () => ({
    limit: 'work',
    source: `#define F(x)\nF(${'1+'.repeat(2_100_000)}1)\n`,
  }),
  'a header that includes itself twice': () => ({
    limit: 'includeDepth',
    source: '#include "a.h"\n'.repeat(1000),
    files: { 'a.h': '#include "a.h"\n#include "a.h"\n' },
  }),
  'a file that includes itself often': () => ({ limit: 'includeDepth', source: '#include __FILE__\n'.repeat(500) }),
  'an include bomb': () => ({ limit: 'includeCount', source: '#include "0.h"\n', files: bomb() }),
  'hundreds of include bombs': () => ({ limit: 'includeCount', source: '#include "0.h"\n'.repeat(300), files: bomb() }),
  'an include bomb full of directives': () => ({
    limit: 'includeCount',
    source: '#include "0.h"\n',
    files: bomb('#define A 1\n#undef A\n'.repeat(200)),
  }),
  'a file that is too large': () => ({
    limit: 'fileSize',
    source: '#include "large.h"\n',
    files: { 'large.h': Buffer.alloc(2 ** 26 + 1, ' ') },
  }),
};
