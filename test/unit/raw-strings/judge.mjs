/** Decides whether a snippet is coloured correctly, given the spans of its raw strings. */
import { createEditor, scopesByOffset } from './tokenizer.mjs';

export const withInjections = createEditor();
export const builtIn = createEditor({ injections: false });

const STAND_IN = '"x"';
const LITERAL_SCOPE = /^(string|meta\.string|meta\.embedded|comment\.block\.preprocessor)(\.|$)/;

const isLiteral = (scopes) => scopes.some((scope) => LITERAL_SCOPE.test(scope));

/**
 * Describes the first wrong character, if there is one. A literal must be a string throughout. All else must have the
 * scopes, to three segments, that the built-in grammar gives it when an ordinary string stands in for each literal.
 * Code before the offset `from` is not judged.
 */
export async function firstFault({ language, text, literals, invalid, from = 0 }) {
  const actual = scopesByOffset(await withInjections(language), text);
  const { plain, origins } = withStandIns(text, literals);
  const expected = scopesByOffset(await builtIn(language), plain);
  const place = (offset) => JSON.stringify(`${text.slice(0, offset)}‸${text.slice(offset)}`);
  for (const [start, end] of invalid ? [] : literals) {
    for (let offset = start; offset < end; offset++) {
      if (actual[offset] && !isLiteral(actual[offset]))
        return `${place(offset)} is no string: ${brief(actual[offset])}`;
    }
  }
  for (const [index, offset] of origins.entries()) {
    if (offset === undefined || offset < from || !actual[offset] || brief(actual[offset]) === brief(expected[index]))
      continue;
    return `${place(offset)} has ${brief(actual[offset])}, not ${brief(expected[index])}`;
  }
  return undefined;
}

/** The text without raw strings, and for each of its characters the offset that it came from. */
function withStandIns(text, literals) {
  let plain = '';
  const origins = [];
  let from = 0;
  for (const [start, end] of [...literals, [text.length]]) {
    // A name that ends in R would mislead the built-in grammars too.
    plain += text.slice(from, start).replaceAll('R"', 'Q"');
    while (from < start) origins.push(from++);
    if (end === undefined) break;
    plain += STAND_IN;
    origins.length = plain.length;
    from = end + /^\w*/.exec(text.slice(end))[0].length;
  }
  return { plain, origins };
}

function brief(scopes) {
  return scopes.map((scope) => scope.split('.').slice(0, 3).join('.')).join(' ');
}
