/** Reads files from disk, and tells from their times whether they have changed since. */
import type { Disk, FileStats } from '../../host';

export interface Failure {
  readonly failure: string;
}

/**
 * Only regular files are read: a pipe or a device could block for ever.
 * With `briefly`, the bytes hold only until the next such read.
 */
export function readBytes(
  disk: Disk,
  path: string,
  stats: FileStats,
  most: number,
  briefly = false,
): Uint8Array | Failure {
  if (!stats.isFile()) return { failure: `${path} is no regular file.` };
  const bytes = disk.read(path, Math.min(stats.size, most), briefly);
  return 'code' in bytes ? { failure: `${path} cannot be read (${bytes.code}).` } : bytes;
}

export function isSameVersion(a: FileStats | undefined, b: FileStats | undefined): boolean {
  return a?.ctimeMs === b?.ctimeMs && a?.mtimeMs === b?.mtimeMs && a?.size === b?.size && a?.ino === b?.ino;
}

/** File times move in ticks: what changed within the last tick may change again and keep its time. */
export function isSettled(stats: FileStats | undefined): boolean {
  if (!stats) return true;
  const tickMs = stats.ctimeMs % 1000 === 0 ? 2000 : 20;
  return Math.abs(Date.now() - stats.ctimeMs) > tickMs;
}
