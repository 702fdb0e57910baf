/** Reading source files from disk. Only regular files are read: a pipe or a device could block for ever. */
import { closeSync, constants, lstatSync, openSync, readSync, type Stats } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { realPathOf, statOf } from './flags/paths';

export interface Failure {
  readonly failure: string;
}

/** What is at a path. */
export interface Sighting {
  readonly realPath: string;
  /** Left out where there is nothing, or a folder. */
  readonly stats: Stats | undefined;
  readonly isLink: boolean;
}

/** There, one file has many spellings. */
const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin';

export class Disk {
  private readonly realFolders = new Map<string, string>();

  look(path: string): Sighting {
    const stats = linkStatsOf(path);
    const isLink = stats?.isSymbolicLink() ?? false;
    if (isLink || (stats && IGNORES_CASE))
      return { realPath: realPathOf(path), stats: unlessFolder(statOf(path)), isLink };
    return { realPath: this.inRealFolder(path), stats: unlessFolder(stats), isLink };
  }

  /** For a path that is known to lead nowhere. */
  nothingAt(path: string): Sighting {
    return { realPath: this.inRealFolder(path), stats: undefined, isLink: false };
  }

  forgetLinks(): void {
    if (this.realFolders.size > 0) this.realFolders.clear();
  }

  /** Resolving each folder once is several times cheaper than resolving each header. */
  private inRealFolder(path: string): string {
    const folder = dirname(path);
    let realFolder = this.realFolders.get(folder);
    if (realFolder === undefined) this.realFolders.set(folder, (realFolder = realPathOf(folder)));
    return realFolder === folder && !folder.includes('/.') ? path : join(realFolder, basename(path));
  }
}

export function isSameVersion(a: Stats | undefined, b: Stats | undefined): boolean {
  return a?.ctimeMs === b?.ctimeMs && a?.mtimeMs === b?.mtimeMs && a?.size === b?.size && a?.ino === b?.ino;
}

/** File times move in ticks: what changed within the last tick may change again and keep its time. */
export function isSettled(stats: Stats | undefined): boolean {
  if (!stats) return true;
  const tickMs = stats.ctimeMs % 1000 === 0 ? 2000 : 20;
  return Math.abs(Date.now() - stats.ctimeMs) > tickMs;
}

/** Most headers fit in it, and so need no memory of their own for their bytes. */
const SCRATCH = Buffer.allocUnsafeSlow(1 << 18);

/** With `briefly`, the bytes hold only until the next such read. */
export function readBytes(path: string, stats: Stats, most: number, briefly = false): Uint8Array | Failure {
  if (!stats.isFile()) return { failure: `${path} is no regular file.` };
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    const size = Math.min(stats.size, most);
    const bytes = briefly && size <= SCRATCH.length ? SCRATCH.subarray(0, size) : Buffer.allocUnsafe(size);
    let length = 0;
    for (let count = 1; count > 0 && length < bytes.length; length += count) {
      count = readSync(descriptor, bytes, length, bytes.length - length, length);
    }
    return length < size ? bytes.subarray(0, length) : bytes;
  } catch (error) {
    return { failure: `${path} cannot be read (${(error as NodeJS.ErrnoException).code}).` };
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function linkStatsOf(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function unlessFolder(stats: Stats | undefined): Stats | undefined {
  return stats?.isDirectory() ? undefined : stats;
}
