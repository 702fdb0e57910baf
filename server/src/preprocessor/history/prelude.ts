/** What a build tells the preprocessor before the source file begins. */
import type { Build } from '../compilation/build';
import { SourceFile } from '../scan/source-file';
import type { FoundFile } from './stretch';

/** The index of the `-imacros` files in the prelude. */
export const MACRO_FILES = 2;

/** What the compiler reads before the source file, as files of directives. */
export function preludeOf(build: Build): FoundFile[] {
  const includes = (names: readonly string[]): string => names.map((name) => `#include "${name}"\n`).join('');
  const texts = [
    build.compiler.predefines,
    build.commandLineMacros,
    includes(build.macroFiles),
    includes(build.forcedIncludes),
  ];
  return texts.map((text, i) => {
    const name = i === 0 ? '<built-in>' : '<command line>';
    const path = `${build.directory}/${name}`;
    return { file: new SourceFile(name, text), path, spelling: `./${name}`, nextDirectory: -1, system: false };
  });
}
