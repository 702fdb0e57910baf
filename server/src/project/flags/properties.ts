/** Reads `.vscode/c_cpp_properties.json`, the settings of Microsoft's C/C++ extension. */

import type { Host } from '../../host';
import { isRecord, stringsOf } from '../files/json-values';
import { expandVariables, withForwardSlashes } from '../files/paths';
import { quotingOf, splitCommand } from './command-line';
import { FlagFileError } from './flag-files';
import { parseJson } from './json';

export interface Properties {
  readonly databases: readonly string[];
  readonly compiler?: string;
  readonly compilerArgs: readonly string[];
  readonly flags: readonly string[];
  /** The folders below an include path that ends in two stars. */
  subfolders(warnings: string[]): readonly string[];
}

const CONFIGURATION_NAMES: Partial<Record<string, string>> = { win32: 'Win32', darwin: 'Mac' };

export function parseProperties(host: Host, text: string, path: string, root: string): Properties {
  const json = parseJson(host, text, path);
  const listed = isRecord(json) && Array.isArray(json.configurations) ? (json.configurations as unknown[]) : [];
  const configurations = listed.filter(isRecord);
  if (!isRecord(json) || configurations.length === 0) {
    throw new FlagFileError(path, 1, 'expected a list of "configurations"');
  }
  const platform = CONFIGURATION_NAMES[host.environment.platform] ?? 'Linux';
  const configuration = configurations.find(({ name }) => name === platform) ?? configurations[0];
  const variables = isRecord(json.env) ? json.env : {};
  const values = (field: string): string[] =>
    stringsOf(configuration[field]).flatMap((value) => substitute(host, value, variables, root));
  const paths = (field: string): string[] => values(field).map(withForwardSlashes);

  const includePaths = configuration.includePath === undefined ? [`${root}/**`] : paths('includePath');
  const folderOf = (pattern: string): string => host.paths.resolve(root, pattern.replace(/(?<=^|\/)\*{1,2}\/?$/, ''));
  const walkWarnings: string[] = [];
  let subfolders: string[] | undefined;
  const [compiler, ...compilerArgs] = splitCompilerPath(host, values('compilerPath')[0]);
  return {
    databases: paths('compileCommands').map((database) => host.paths.resolve(root, database)),
    compiler,
    compilerArgs: [...compilerArgs, ...values('compilerArgs')],
    flags: [
      ...includePaths.map((pattern) => `-I${folderOf(pattern)}`),
      ...values('defines').map((definition) => `-D${definition}`),
      ...paths('forcedInclude').flatMap((file) => ['-include', file]),
      ...[...values('cStandard'), ...values('cppStandard')].map((standard) => `-std=${standard}`),
    ],
    subfolders(warnings) {
      subfolders ??= includePaths
        .filter((pattern) => /\*\*\/?$/.test(pattern))
        .flatMap((pattern) => foldersWithHeaders(host, folderOf(pattern), walkWarnings));
      warnings.push(...walkWarnings);
      return subfolders;
    },
  };
}

const MAX_SUBSTITUTIONS = 1000;

/** A variable of `env` may hold a list, and may use other variables. */
function substitute(host: Host, value: string, variables: Record<string, unknown>, root: string): string[] {
  const done: string[] = [];
  const pending = [value];
  for (let count = 0; count < MAX_SUBSTITUTIONS; count++) {
    const text = pending.pop();
    if (text === undefined) break;
    const use = [...text.matchAll(/\$\{(?:env[:.])?(\w+)\}/g)].find(([, name]) => Object.hasOwn(variables, name));
    if (!use) done.push(text);
    else if (text.length < 4096) {
      const items = stringsOf(variables[use[1]]).slice(0, MAX_SUBSTITUTIONS).reverse();
      pending.push(...items.map((item) => text.replace(use[0], () => item)));
    }
  }
  return done
    .filter((text) => text !== '' && text !== '${default}')
    .map((text) =>
      expandVariables(host, text, root)
        .replaceAll('${workspaceFolderBasename}', () => host.paths.basename(root))
        .replaceAll('${pathSeparator}', host.paths.separator)
        .replace(/\$\{(\w+)\}/g, (written, name: string) => host.environment.variables[name] ?? written),
    );
}

/** `compilerPath` may carry arguments, or be a path with spaces and no quotes. */
function splitCompilerPath(host: Host, text: string | undefined): string[] {
  if (text === undefined) return [];
  if (host.disk.stat(text) || !/^"| -/.test(text)) return [text];
  return splitCommand(text, quotingOf(host, text)) ?? [text];
}

const MAX_FOLDERS = 5000;

/** The folders below `top` that lead to a header, shallowest first. Links and hidden folders are not entered. */
function foldersWithHeaders(host: Host, top: string, warnings: string[]): string[] {
  const folders = [{ path: top, parent: -1, useful: false }];
  for (let index = 0; index < Math.min(folders.length, MAX_FOLDERS); index++) {
    const { path } = folders[index];
    for (const entry of host.disk.entries(path)) {
      if (entry.isDirectory()) {
        if (!/^(?:\.|node_modules$|CMakeFiles$)/.test(entry.name)) {
          folders.push({ path: host.paths.join(path, entry.name), parent: index, useful: false });
        }
      } else if (/^[^.]+$|\.(?:h\w*|h\+\+|inc|inl|def|[it]pp|tcc|cuh|x|tbl)$/i.test(entry.name)) {
        for (let up = index; up > 0 && !folders[up].useful; up = folders[up].parent) folders[up].useful = true;
      }
    }
  }
  if (folders.length > MAX_FOLDERS) warnings.push(`Only the first ${MAX_FOLDERS} folders of ${top}/** are searched.`);
  return folders.filter((folder) => folder.useful).map((folder) => folder.path);
}
