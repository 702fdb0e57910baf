import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
} from 'node:fs';
import type { Disk, ReadError } from '.';

/** An exception for each missing header would cost more than the system call. */
const QUIETLY = { throwIfNoEntry: false } as const;
/** Most headers fit in it, and so need no memory of their own for their bytes. */
const SCRATCH = Buffer.allocUnsafeSlow(1 << 18);

export const NODE_DISK: Disk = {
  stat(path) {
    try {
      return statSync(path, QUIETLY);
    } catch {
      return undefined;
    }
  },

  linkStat(path) {
    try {
      return lstatSync(path, QUIETLY);
    } catch {
      return undefined;
    }
  },

  exists: existsSync,

  isExecutable(path) {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  },

  realPath(path) {
    try {
      return existsSync(path) ? realpathSync.native(path) : path;
    } catch {
      return path;
    }
  },

  entries(folder) {
    try {
      return readdirSync(folder, { withFileTypes: true });
    } catch {
      return [];
    }
  },

  read(path, size, briefly) {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
      const bytes = briefly && size <= SCRATCH.length ? SCRATCH.subarray(0, size) : Buffer.allocUnsafe(size);
      let length = 0;
      for (let count = 1; count > 0 && length < bytes.length; length += count) {
        count = readSync(descriptor, bytes, length, bytes.length - length, length);
      }
      return length < size ? bytes.subarray(0, length) : bytes;
    } catch (error) {
      return readErrorOf(error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  },

  readAll(path) {
    try {
      return readFileSync(path);
    } catch (error) {
      return readErrorOf(error);
    }
  },
};

function readErrorOf(error: unknown): ReadError {
  return { code: (error as NodeJS.ErrnoException).code };
}
