/** What a build tells the preprocessor before the source file begins. */
import { predefinedValue } from './dialect';
import type { Build } from './environment';
import type { CharacterTypes } from './literals';
import { SourceFile } from './source-file';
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

export function characterTypesOf(build: Build): CharacterTypes {
  const bitsOf = (type: string): number => 8 * Number(predefinedValue(build, `__SIZEOF_${type}__`) ?? 4);
  return {
    charUnsigned: predefinedValue(build, '__CHAR_UNSIGNED__') !== undefined,
    wcharUnsigned: predefinedValue(build, '__WCHAR_TYPE__')?.includes('unsigned') ?? false,
    wcharBits: bitsOf('WCHAR_T'),
    intBits: bitsOf('INT'),
  };
}
