/** Generators of small programs that use macros in all the awkward ways. */
import fc from 'fast-check';

const OBJECTS = ['A', 'B', 'C'];
const FUNCTIONS = { F: ['x'], G: ['x', 'y'], H: ['x', '...'] };

const PRELUDE = `#define Q(...) #__VA_ARGS__
#define QV(...) Q(__VA_ARGS__)
#define J(a, b) a ## b
#define JV(a, b) J(a, b)
#define ID(...) __VA_ARGS__
#define NONE
#define ALIAS Q
`;

function phrase(parameters, maxLength) {
  const word = fc.constantFrom(...OBJECTS, ...parameters, ...parameters, 'p', 'q', '1');
  const sign = fc.constantFrom('+', '-', '.', ';', '/', '*', 'NONE', 'F', 'Q', '"s"', '__COUNTER__', '/* c */');
  const operator = parameters.flatMap((name) => [`#${name}`, `p ## ${name}`]);
  const gap = fc.constantFrom(' ', ' ', '');
  return fc.letrec((tie) => ({
    item: fc.oneof(
      { depthSize: 'small', maxDepth: 3 },
      word,
      sign,
      operator.length > 0 ? fc.constantFrom(...operator) : word,
      fc
        .tuple(fc.constantFrom('F', 'H', 'Q', 'QV', 'ID', 'ALIAS', 'ID(F)', ''), tie('list'))
        .map(([name, a]) => `${name}(${a})`),
      fc.tuple(fc.constantFrom('G', 'H'), tie('list'), tie('list')).map(([name, a, b]) => `${name}(${a}, ${b})`),
      fc
        .tuple(fc.constantFrom('J', 'JV'), fc.constantFrom('A', 'B', '1', '__COUNTER__'))
        .map(([name, b]) => `${name}(p, ${b})`),
    ),
    list: fc.array(fc.tuple(tie('item'), gap), { maxLength }).map((items) =>
      items
        .map(([item, space]) => item + (/[\w/]$/.test(item) ? ' ' : space))
        .join('')
        .trim(),
    ),
  })).list;
}

const definitions = fc
  .tuple(
    ...OBJECTS.map((name) => phrase([], 3).map((body) => `#define ${name} ${body}\n`)),
    ...Object.entries(FUNCTIONS).map(([name, parameters]) =>
      phrase(
        parameters.map((parameter) => parameter.replace('...', '__VA_ARGS__')),
        3,
      ).map((body) => `#define ${name}(${parameters.join(', ')}) ${body}\n`),
    ),
  )
  .map((lines) => PRELUDE + lines.join(''));

export const programs = fc.record({
  definitions,
  code: fc.array(phrase([], 3), { minLength: 2, maxLength: 4 }).map((lines) => `${lines.join('\n')}\n`),
});

/** Where the macros' names stand in a text. */
export function macroOffsets(text) {
  return [...text.matchAll(/\b(?:[ABCFGH]|QV?|JV?|ID|NONE|ALIAS)\b/g)].map(({ index }) => index);
}
