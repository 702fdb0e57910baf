/** Random definitions and calls. `SEED` and `PROGRAMS` in the environment search further. */
import fc from 'fast-check';

const OBJECTS = ['A', 'B', 'E'];
const FUNCTIONS = { F: ['x'], G: ['x', 'y'], V: ['x', '__VA_ARGS__'], W: ['__VA_ARGS__'] };
export const NAMES = [...OBJECTS, ...Object.keys(FUNCTIONS)];
const WORDS = [...NAMES, ...NAMES, 'a', '1'];

const spaced = (piece) => fc.tuple(fc.constantFrom('', ' '), piece).map((pair) => pair.join(''));
/** Words get a space between them, so that they stay apart. */
const joined = (pieces) =>
  pieces.reduce((text, piece) => text + (/\w$/.test(text) && /^\w/.test(piece) ? ' ' : '') + piece, '');

function sequence(parameters, { inBody, microsoft, depth = 2, inOption = false }) {
  const word = fc.constantFrom(...WORDS, ...parameters, ...parameters, ...parameters, ...parameters);
  const pieces = [word, word, word, fc.constantFrom('+', '[', '"s"', '()', '(a)')];
  if (inBody) pieces.push(fc.array(word, { minLength: 2, maxLength: 3 }).map((words) => words.join(' ## ')));
  if (parameters.length > 0) pieces.push(fc.constantFrom(...parameters).map((name) => `#${name}`));
  if (microsoft) {
    pieces.push(fc.constantFrom('COMMA', 'W(,)', 'V(COMMA)', ...parameters.map((name) => `L#${name}`)));
    if (inBody) pieces.push(fc.tuple(word, fc.constantFrom('+', '"s"')).map((pair) => pair.join(' ## ')));
    if (parameters.includes('__VA_ARGS__'))
      pieces.push(fc.constantFrom('G', 'V', 'W', '').map((name) => `${name}(a, __VA_ARGS__)`));
  }
  if (depth > 0) {
    const inner = sequence(parameters, { inBody, microsoft, depth: depth - 1, inOption });
    pieces.push(...['F', 'W', ''].map((name) => inner.map((argument) => `${name}(${argument})`)));
    pieces.push(fc.tuple(fc.constantFrom('G', 'V', 'W'), inner, inner).map(([name, a, b]) => `${name}(${a},${b})`));
  }
  if (parameters.includes('__VA_ARGS__') && !inOption) {
    const content = sequence(parameters, { inBody, depth: 0, inOption: true });
    const option = content.map((text) => `__VA_OPT__(${text})`);
    pieces.push(
      option,
      option.map((text) => `#${text}`),
      option.map((text) => `a ## ${text}`),
    );
    pieces.push(fc.constant('+(a, ## __VA_ARGS__)'));
  }
  return fc.array(spaced(fc.oneof(...pieces)), { maxLength: 3 }).map(joined);
}

const program = (microsoft) =>
  fc
    .record({
      ...Object.fromEntries(
        OBJECTS.map((name) => [
          name,
          name === 'E' ? fc.constant('') : sequence([], { inBody: true, microsoft, depth: 1 }),
        ]),
      ),
      ...Object.fromEntries(
        Object.entries(FUNCTIONS).map(([name, list]) => [name, sequence(list, { inBody: true, microsoft, depth: 1 })]),
      ),
      code: fc.array(sequence([], { inBody: false, microsoft }), { minLength: 4, maxLength: 4 }),
    })
    .map(({ code, ...bodies }) => {
      const head = (name) =>
        name in FUNCTIONS ? `${name}(${FUNCTIONS[name].join().replace('__VA_ARGS__', '...')})` : name;
      const definitions = NAMES.map((name) => `#undef ${name}\n#define ${head(name)} ${bodies[name]}\n`).join('');
      return { definitions, code };
    });

export const sample = (microsoft, count = 300) =>
  fc.sample(program(microsoft), {
    seed: Number(process.env.SEED ?? 7),
    numRuns: Number(process.env.PROGRAMS ?? count),
  });
