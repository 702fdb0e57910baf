import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { SourceFile } from '../../../server/src/preprocessor/scan/source-file';

const text = fc.string({ unit: fc.constantFrom('a', '\r', '\n', '\r\n', '😀'), maxLength: 12 });

test("positions agree with those of the protocol's library, through any edits", () => {
  const property = fc.property(text, fc.array(fc.tuple(fc.nat(), fc.nat(4), text)), (first, edits) => {
    const file = new SourceFile('a.c', first);
    file.positionAt(0);
    for (const [at, length, newText] of edits) {
      const start = at % (file.text.length + 1);
      file.edit({ start, end: Math.min(start + length, file.text.length), newText });
      const document = TextDocument.create('', '', 0, file.text);
      const offsets = Array.from({ length: file.text.length + 3 }, (_, index) => index - 1);
      const positions = offsets.flatMap((line) => [-1, 0, 1, 99].map((character) => ({ line, character })));
      const answersOf = (lines) => [offsets.map((o) => lines.positionAt(o)), positions.map((p) => lines.offsetAt(p))];
      expect(answersOf(file)).toEqual(answersOf(document));
    }
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});
