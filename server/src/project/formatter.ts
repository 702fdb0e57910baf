import { dirname, join } from 'node:path';
import type { Formatter } from '../insight/inline/one-call';
import type { Language } from '../preprocessor/compilation/build';
import { decodeText } from './decode';
import { readBytes } from './disk';
import { foldersUpFrom, statOf } from './flags/paths';

/** Formatting takes about 10 ms for each KB, and cannot pause. */
const MOST_CHARACTERS = 20_000;
const MOST_STYLE_BYTES = 1 << 20;

/** Follows the nearest `.clang-format` above a file, if there is one. */
export function formatterFor(path: string, language: Language): Formatter | undefined {
  const style = findStyle(path);
  if (style === undefined) return undefined;
  // The name chooses among the languages that a style file has sections for.
  const filename = language.startsWith('objective') ? 'inlined.mm' : 'inlined.cpp';
  return (text, indentation) => {
    try {
      return text.length > MOST_CHARACTERS
        ? undefined
        : clangFormat().formatIndented(text, indentation, style.text, filename);
    } catch (error) {
      console.warn(`${style.path} cannot be used: ${(error as Error).message}`);
      return undefined;
    }
  };
}

function findStyle(path: string): { path: string; text: string } | undefined {
  for (const folder of foldersUpFrom(dirname(path))) {
    for (const name of ['.clang-format', '_clang-format']) {
      const stats = statOf(join(folder, name));
      const bytes = stats && readBytes(join(folder, name), stats, MOST_STYLE_BYTES);
      if (bytes instanceof Uint8Array) return { path: join(folder, name), text: decodeText(bytes) };
    }
  }
  return undefined;
}

function clangFormat(): typeof import('./clang-format') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a sibling bundle, loaded on first use
  return require('./clang-format') as typeof import('./clang-format');
}
