/** A bundle of its own, `dist/clang-format.js`, so that starting the server does not pay for it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ClangFormat, format, initSync } from '@wasm-fmt/clang-format/web';

initSync(readFileSync(join(__dirname, 'clang-format.wasm')));

const NARROWEST = 40;

/** Formats code that will be indented afterwards. Throws if `style`, the text of a `.clang-format`, is not valid. */
export function formatIndented(code: string, indentation: string, style: string, filename: string): string {
  const config = ClangFormat.dump_config({ style, filename });
  const valueOf = (key: string): number => Number(new RegExp(`^${key}: *(\\d+)`, 'm').exec(config)?.[1] ?? 0);
  const taken = indentation.replaceAll('\t', ' '.repeat(valueOf('TabWidth'))).length;
  const limit = valueOf('ColumnLimit') && Math.max(NARROWEST, valueOf('ColumnLimit') - taken);
  const adjusted = config
    .replace(/^ColumnLimit:.*/m, `ColumnLimit: ${limit}`)
    // These would add or change tokens.
    .replace(
      /^(BreakStringLiterals|InsertBraces|RemoveBracesLLVM|RemoveSemicolon|FixNamespaceComments):.*/gm,
      '$1: false',
    );
  return format(code, filename, adjusted);
}
