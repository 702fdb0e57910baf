/** A bundle of its own, `dist/clang-format.js`, so that starting the server does not pay for it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, format_line_range, initSync } from '@wasm-fmt/clang-format/web';

initSync(readFileSync(join(__dirname, 'clang-format.wasm')));

/** Options that would add or change tokens. */
const UNSAFE_OPTIONS = ['BreakStringLiterals', 'InsertBraces', 'RemoveBracesLLVM', 'RemoveSemicolon'];

/**
 * Formats code whose lines will each get `indentation` afterwards.
 * Throws if `styleFile`, the text of a `.clang-format`, is not valid.
 */
export function formatIndented(code: string, indentation: string, styleFile: string, filename: string): string {
  const style = withoutUnsafeOptions(styleFile);
  if (indentation === '') return format(code, filename, style);
  // Lines in the range line up with the statement before it, which makes the column limit count the indentation.
  const head = ['{', `${indentation}before();`];
  const lines = code.split('\n');
  const text = [...head, ...lines, '}'].join('\n');
  return format_line_range(text, head.length + 1, head.length + lines.length, filename, style)
    .replace(/\s*\}\s*$/, '')
    .split('\n')
    .slice(head.length)
    .map((line) => (line.startsWith(indentation) ? line.slice(indentation.length) : line.trimStart()))
    .join('\n');
}

/** A style file may hold one YAML document for each language. */
function withoutUnsafeOptions(styleFile: string): string {
  const settings = new RegExp(`^(?:${UNSAFE_OPTIONS.join('|')}) *:.*`, 'gm');
  const overrides = UNSAFE_OPTIONS.map((option) => `${option}: false\n`).join('');
  const documents = styleFile.replace(settings, '').split(/^(?=---)/m);
  return documents.map((document) => document.replace(/^(?=\w+ *:)/m, overrides)).join('');
}
