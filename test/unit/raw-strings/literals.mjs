/** Random literals, made of what could mislead a C grammar or an embedded one. */
import fc from 'fast-check';
import { LANGUAGES } from '../../../syntaxes/languages.mjs';

const DELIMITER_CHARACTERS = [...'abRsqlu8_0{}[]#<>%:;.?*+-/^&|~!=,"\'$@`'];
const PIECES = [
  ...'"\'`()[]{}<>\\,;:#$|=&?* \taé😀',
  ...String.raw`/* */ // -- """ ''' <!-- <script> <style> <![CDATA[ <?xml [[ --[[ (?# $( <<EOF ~~~ R"( )" )x" \" ??/`.split(
    ' ',
  ),
  ...[
    '${',
    '```',
    'a: |',
    '- ',
    '> ',
    '<a b="',
    '">(',
    '">::',
    'select ',
    'if ',
    'def f(',
    'enum {',
    'template <',
    '@media ',
  ],
];
const LINES = ['\n', '\n', '\n\n', '\\\n', '\r\n', '\n#endif\n', '\n#if 0\n', '\n#else\n', '\n#define A ', '\n@end\n'];

const named = fc.constantFrom(...LANGUAGES.flatMap(({ delimiters }) => delimiters));
const delimiters = fc.oneof(
  fc.constant(''),
  fc.string({ unit: fc.constantFrom(...DELIMITER_CHARACTERS), maxLength: 16 }),
  named,
  named.map((name) => name.toUpperCase()),
);

const piece = fc.constantFrom(...PIECES, ...LINES, ...LINES);

export const randomLiterals = fc
  .tuple(
    fc.constantFrom('', '', 'L', 'u', 'U', 'u8'),
    delimiters,
    fc.array(fc.option(piece, { freq: 12 }), { maxLength: 10 }),
  )
  .map(([prefix, delimiter, pieces]) => {
    const closer = `)${delimiter}"`;
    // The closer without its quote stands for the near misses.
    const body = pieces.map((text) => text ?? closer.slice(0, -1)).join('');
    const rest = body + closer;
    return `${prefix}R"${delimiter}(${rest.slice(0, rest.indexOf(closer))}${closer}`;
  });
