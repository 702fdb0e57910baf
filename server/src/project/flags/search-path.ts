import type { Host } from '../../host';
import type { Build, IncludeDirectory, Language } from '../../preprocessor/compilation/build';
import { SYSTEM_PATH_VARIABLES } from '../compiler/variables';
import { resolvePhysically } from '../files/paths';
import { type Chain, type Options, SYSROOT_PREFIX } from './options';

export interface SearchPathInput {
  readonly options: Options;
  readonly directory: string;
  readonly language: Language;
  readonly compilerDirectories: readonly string[];
  readonly clang: boolean;
  /** Folders that no flag names. For `<name>` they come last, so that a stray `time.h` hides no system header. */
  readonly guessedDirectories: readonly string[];
}

/** Orders the include folders and drops duplicates as the compiler does. Missing ones stay: a build may create them. */
export function searchPath(host: Host, input: SearchPathInput): Pick<Build, 'quoteDirectories' | 'searchDirectories'> {
  const { options, directory, clang } = input;
  const chain = (...names: Chain[]): string[] =>
    options.directories
      .filter((entry) => names.includes(entry.chain))
      .map((entry) => entry.spelling.replace(SYSROOT_PREFIX, () => (options.sysroot ?? '').replace(/\/$/, '')));

  /** Leaves out the folders in `taken`, and adds the others to it. */
  const distinct = (spellings: readonly string[], system: boolean, taken: Set<string>): IncludeDirectory[] =>
    spellings.flatMap((spelling) => {
      const path = resolvePhysically(host, directory, spelling);
      const identity = host.paths.key(host.disk.realPath(path));
      if (taken.has(identity)) return [];
      taken.add(identity);
      return { path, spelling: spelling.replace(/(?<=[^/])\/+$/, ''), system };
    });

  const taken = new Set<string>();
  const system = distinct(
    [
      ...(clang ? chain('system') : chain('system', 'prefixed')),
      ...foldersInVariable(host, SYSTEM_PATH_VARIABLES[input.language]),
      ...input.compilerDirectories,
      ...(clang ? chain('prefixed') : []),
      ...chain('after'),
    ],
    true,
    taken,
  );
  const quote = distinct(chain('quote'), false, new Set(clang ? [] : taken));
  const angle = distinct([...chain('angle'), ...foldersInVariable(host, 'CPATH')], false, taken);
  const guessed = distinct(input.guessedDirectories, false, taken);

  const lastQuote = quote.at(-1);
  if (
    !clang &&
    lastQuote &&
    angle.length > 0 &&
    host.disk.realPath(lastQuote.path) === host.disk.realPath(angle[0].path)
  )
    quote.pop();
  return {
    // For "name", guesses come after the folders that flags name, and before the system's.
    quoteDirectories: guessed.length > 0 ? [...quote, ...angle, ...guessed] : quote,
    searchDirectories: [...angle, ...system, ...guessed],
  };
}

function foldersInVariable(host: Host, name: string): string[] {
  const value = host.environment.variables[name];
  return value ? value.split(host.paths.delimiter).map((folder) => folder || '.') : [];
}
