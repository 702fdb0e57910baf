/** Inputs that would take for ever, or all memory, but for a limit. Each names the limit that stops it. */
export const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('');

export const doubling = (leaf, between = ' ') =>
  `#define D0 ${leaf}\n${repeat(60, (n) => `#define D${n + 1} D${n}${between}D${n}\n`)}`;
/** Its names are pasted, so the definitions do not show how it grows, and it runs all the way to a limit. */
export const hiddenDoubling = (leaf) => doubling(leaf).replace(/(?<!#define )\bD(?=\d)/g, 'D##');
/** One costly call, made over and over. `DROP` expands its argument and gives nothing. */
const repeating = (definition, call) => ({
  limit: 'work',
  source: `#define NONE(...)\n#define DROP(...) NONE(__VA_ARGS__)\n${definition}\n${hiddenDoubling(call)}D60\n`,
});
const withDistinctNames = (leaf) =>
  `#define NONE(x)\n#define DROP(x) NONE(x)\n#define D0(x) ${leaf}\n${repeat(60, (n) => `#define D${n + 1}(x) D##${n}(x##a) D##${n}(x##b)\n`)}D60(q)\n`;
const nested = (name, depth, inner) => `${name}(`.repeat(depth) + inner + ')'.repeat(depth);
const bomb = (extra = '') =>
  Object.fromEntries(
    Array.from({ length: 40 }, (_, n) => [`${n}.h`, n < 39 ? extra + `#include "${n + 1}.h"\n`.repeat(2) : '']),
  );

export const RUNAWAYS = {
  'doubling tokens': () => ({ limit: 'work', source: `${doubling('word')}D60\n` }),
  'doubling nothing': () => ({ limit: 'work', source: `${doubling('')}D60\n` }),
  'hidden doubling of tokens': () => ({ limit: 'resultSize', source: `${hiddenDoubling('one two three')}D60\n` }),
  'hidden doubling of nothing': () => ({ limit: 'work', source: `${hiddenDoubling('')}D60\n` }),
  'a tower of rescans': () => ({
    limit: 'work',
    source: `#define D0(x) x\n${repeat(60, (n) => `#define D${n + 1}(x) D${n}(D${n}(x))\n`)}D60(a)\n`,
  }),
  'doubling an argument': () => ({ limit: 'resultSize', source: `#define T(x) x x\n${nested('T', 60, 'a')}\n` }),
  'doubling into an argument': () => ({
    limit: 'resultSize',
    source: `${hiddenDoubling('a b c d e f g h '.repeat(4))}#define I(x) x\nI(D60)\n`,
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
    source: `${hiddenDoubling('Z(__LINE__ __DATE__ __FILE__)')}#define Z(x) N(x)\n#define N(x)\nD60\n`,
  }),
  'doubling pragmas': () => ({ limit: 'work', source: `${hiddenDoubling('_Pragma("push_macro(\\"a\\")")')}D60\n` }),
  'thousands of empty parameters': () => repeating(`#define E(a) ${'a '.repeat(5000)}`, 'E()'),
  'thousands of empty pastes': () => repeating(`#define E(a) ${'a##'.repeat(5000)}a`, 'E()'),
  'thousands of __VA_OPT__': () => repeating(`#define E(...) ${'__VA_OPT__(a) '.repeat(5000)}`, 'E()'),
  'thousands of dropped commas': () => repeating(`#define E(...) NONE(${', ## __VA_ARGS__'.repeat(5000)})`, 'E()'),
  'failing pastes': () => repeating(`#define E(a, b) NONE(${'a##b '.repeat(100)})`, 'E(+, -)'),
  'pasting a long number': () => repeating('#define E(a, b) NONE(a##b)', `E(a, ${'1'.repeat(5000)})`),
  'calls with too many arguments': () => repeating('#define E(a)', `DROP(E(${','.repeat(5000)}))`),
  'asking for ever new headers': () => ({ limit: 'work', source: withDistinctNames('DROP(__has_include(<x>))') }),
  'a runaway at the end of a long chain': () => ({
    limit: 'work',
    source: `${repeat(19_000, (n) => `#define M${n} M${n + 1} .\n`)}#define M19000 D60\n${hiddenDoubling('')}M0\n`,
  }),
  'a long chain of macros': () => ({
    limit: 'nesting',
    source: `${repeat(30_000, (n) => `#define M${n} M${n + 1}\n`)}M0\n`,
  }),
  'deeply nested calls': () => ({ limit: 'resultSize', source: `#define I(x) x\n${nested('I', 20_000, 'a')}\n` }),
  'thousands of runaway calls': () => ({ limit: 'work', source: doubling('') + 'D60\n'.repeat(3000) }),
  'thousands of huge results': () => ({
    limit: 'resultSize',
    source: hiddenDoubling('one two three') + 'D60\n'.repeat(3000),
  }),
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
