/** Asks Clang where the raw strings are. */
import { spawnSync } from 'node:child_process';

const TOKEN =
  /^(\w+) +'([^]*?)'[ \t]+(?:\[StartOfLine\] *)?(?:\[LeadingSpace\] *)?(?:\[UnClean='([^]*?)'\])?\s*Loc=<.*>$/gm;

/** The spans of the text's raw strings, from the prefix to the closing quote. */
export function clangSpans(text) {
  const flags = ['-cc1', '-xc++', '-std=c++20', '-dump-raw-tokens'];
  const { stderr, error } = spawnSync('clang-22', flags, { input: text, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (error) throw error;
  const spans = [];
  let offset = 0;
  for (const [, kind, spelling, written = spelling] of stderr.matchAll(TOKEN)) {
    const start = text.indexOf(written, offset);
    if (start !== offset) throw new Error(`Clang's token ${JSON.stringify(written)} is not at offset ${offset}.`);
    offset += written.length;
    if (kind.endsWith('string_literal') && /^\w*R"/.test(spelling))
      spans.push([start, start + written.lastIndexOf('"') + 1]);
  }
  return spans;
}
