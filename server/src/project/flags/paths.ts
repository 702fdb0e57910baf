import { existsSync, readdirSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** Undefined for whatever cannot be reached: a missing file, a loop of links, a NUL in the name. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The path with its links resolved, or as it is where it leads nowhere. */
export function realPathOf(path: string): string {
  try {
    return existsSync(path) ? realpathSync.native(path) : path;
  } catch {
    return path;
  }
}

/** Like `resolve`, but a `..` after a link leads where the operating system takes it. */
export function resolvePhysically(directory: string, path: string): string {
  const lexical = resolve(directory, path);
  if (!path.includes('..')) return lexical;
  const written = isAbsolute(path) ? path : directory + sep + path;
  if (!existsSync(written)) return lexical;
  const physical = realPathOf(written);
  return physical === realPathOf(lexical) ? lexical : physical;
}

/** Also true for the folder itself. */
export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The folder and all its parents, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  for (let parent = dirname(folder); parent !== folders.at(-1); parent = dirname(parent)) folders.push(parent);
  return folders;
}

export function repositoryOf(path: string): string | undefined {
  return foldersUpFrom(dirname(path)).find((folder) => existsSync(join(folder, '.git')));
}

export function stemOf(path: string): string {
  return basename(path, extname(path));
}

export function sharedFolders(first: string, second: string): number {
  let count = 0;
  for (let index = 0; index < first.length && first[index] === second[index]; index++) {
    if (first[index] === sep) count++;
  }
  return count;
}

/** A path, or a message with paths, as the user is shown it: from the workspace folder, which is named if there are several. */
export function withShortPaths(text: string, folders: readonly string[]): string {
  let short = ` ${text}`;
  for (const folder of folders.toSorted((a, b) => b.length - a.length)) {
    short = short.replaceAll(` ${folder}${sep}`, () => (folders.length > 1 ? ` ${basename(folder)}${sep}` : ' '));
  }
  return short.slice(1);
}

/** Fills in the variables that people are used to from VS Code's own settings. Others stay as written. */
export function expandVariables(text: string, folder: string): string {
  return text
    .replace(/^~(?=[\\/])/, () => homedir())
    .replace(/\$\{(?:workspaceFolder|workspaceRoot)\}/g, () => folder)
    .replace(/\$\{userHome\}/g, () => homedir())
    .replace(/\$\{env[:.](\w+)\}/g, (_, name: string) => process.env[name] ?? '');
}

export function withForwardSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
