/** Reads the `CompileFlags` of `.clangd`, the project configuration of the clangd language server. */

import type { Host } from '../../host';
import { isRecord, stringsOf } from '../files/json-values';
import { withForwardSlashes } from '../files/paths';
import { FlagFileError, lineAt } from './flag-files';

/** One YAML document of a `.clangd`. */
export interface Fragment {
  readonly path: string;
  readonly folder: string;
  readonly add: readonly string[];
  readonly remove: readonly string[];
  readonly compiler?: string;
  /** `Ancestors`, `None` or a folder. */
  readonly database?: string;
  appliesTo(file: string): boolean;
}

type Fail = (cause: string) => never;

export function parseClangd(host: Host, text: string, path: string): Fragment[] {
  const source = text.replace(/\r\n?/g, '\n');
  // Every scalar is a string to clangd, and a repeated key is no error.
  const options = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, logLevel: 'error' } as const;
  return [...host.text.yaml().parseAllDocuments(source, options)].flatMap((document) => {
    const error = document.errors.at(0);
    const fail: Fail = (cause) => {
      throw new FlagFileError(path, lineAt(source, error?.pos[0] ?? document.contents?.range[0] ?? 0), cause);
    };
    if (error) fail(`invalid YAML (${error.message})`);
    let value: unknown;
    try {
      value = document.toJS();
    } catch (fault) {
      fail(`invalid YAML (${(fault as Error).message})`);
    }
    return fragmentOf(host, path, mappingOf(value, 'a fragment', fail), fail) ?? [];
  });
}

/** Undefined for a fragment that says nothing of flags. */
function fragmentOf(host: Host, path: string, fields: Record<string, unknown>, fail: Fail): Fragment | undefined {
  const { paths } = host;
  const flags = mappingOf(fields.CompileFlags, 'CompileFlags', fail);
  const condition = mappingOf(fields.If, 'If', fail);
  const list = (block: Record<string, unknown>, key: string): string[] => {
    const items = [block[key] ?? []].flat();
    if (stringsOf(items).length < items.length) fail(`${key} must be a string or a list of strings`);
    return stringsOf(items).filter((item) => item !== '');
  };
  const [add, remove, compilers, databases] = ['Add', 'Remove', 'Compiler', 'CompilationDatabase'].map((key) =>
    list(flags, key),
  );
  if (add.length + remove.length + compilers.length + databases.length === 0) return undefined;
  // In clangd, a condition that it does not know never holds.
  if (Object.keys(condition).some((key) => key !== 'PathMatch' && key !== 'PathExclude')) return undefined;
  const [matches, excludes] = ['PathMatch', 'PathExclude'].map((key) =>
    list(condition, key).map((pattern) => wholePathPattern(pattern, paths.ignoresCase, fail)),
  );
  const folder = paths.dirname(path);
  return {
    path,
    folder,
    add,
    remove,
    compiler: compilers.at(0),
    database: databases.at(0),
    appliesTo(file) {
      const below = paths.below(file, folder) ?? paths.below(host.disk.realPath(file), folder) ?? file;
      const fits = (pattern: RegExp): boolean => pattern.test(withForwardSlashes(below));
      return (matches.length === 0 || matches.some(fits)) && !excludes.some(fits);
    },
  };
}

function mappingOf(value: unknown, name: string, fail: Fail): Record<string, unknown> {
  if (isRecord(value)) return value;
  return value ? fail(`${name} must be a mapping`) : {};
}

const MOST_REPEATS = 4;
const POSIX_CLASSES: Partial<Record<string, string>> = {
  alnum: 'A-Za-z0-9',
  alpha: 'A-Za-z',
  digit: '0-9',
  lower: 'a-z',
  space: '\\s',
  upper: 'A-Z',
  xdigit: '0-9A-Fa-f',
};

function wholePathPattern(pattern: string, ignoresCase: boolean, fail: Fail): RegExp {
  const source = pattern.replace(/\[:(\w+):\]/g, (written, name: string) => POSIX_CLASSES[name] ?? written);
  if (mayBacktrackLong(source))
    return fail(`${pattern} repeats a group or too many parts, and could take too long to match`);
  try {
    return new RegExp(`^(?:${source})$`, ignoresCase ? 'i' : '');
  } catch {
    return fail(`${pattern} is not a regular expression`);
  }
}

/** A match cannot be paused, and `(.*)*x` would hold the server for years. */
function mayBacktrackLong(source: string): boolean {
  const operators = source.replace(/\\.|\[[^\]]*\]/g, 'x');
  const repeatsInRow = operators.replace(/\([^()]*\)/g, (group) => group.replaceAll('|', '')).split('|');
  return (
    /\)[*+{]/.test(operators) || repeatsInRow.some((branch) => branch.replace(/[^*+{]/g, '').length > MOST_REPEATS)
  );
}
