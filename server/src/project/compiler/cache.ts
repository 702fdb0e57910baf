import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { isRecord } from '../flags/json';
import { statOf } from '../flags/paths';
import type { Facts } from './probe';

/** One JSON file for each compiler and set of flags. Whatever goes wrong with it costs only a run of the compiler. */
export class FactsCache {
  constructor(private readonly directory: string | undefined) {}

  read(key: string): Facts | undefined {
    try {
      const path = this.pathOf(key);
      if (!statOf(path)?.isFile()) return undefined;
      const stored: unknown = JSON.parse(readFileSync(path, 'utf8'));
      if (!isRecord(stored) || stored.key !== key || !isFacts(stored.facts)) return undefined;
      // Installing or removing a standard library changes the folders and leaves the compiler's file as it was.
      const { directories, missingDirectories } = stored.facts;
      return directories.every(existsSync) && !missingDirectories.some(existsSync) ? stored.facts : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, facts: Facts): void {
    try {
      const path = this.pathOf(key);
      const temporary = `${path}.${process.pid}.tmp`;
      mkdirSync(join(path, '..'), { recursive: true, mode: 0o700 });
      try {
        writeFileSync(temporary, JSON.stringify({ key, facts }));
        renameSync(temporary, path);
      } finally {
        rmSync(temporary, { force: true });
      }
    } catch {
      // The next start asks the compiler again.
    }
  }

  private pathOf(key: string): string {
    return join(this.directory ?? defaultDirectory(), `compiler-${hash(key)}.json`);
  }
}

function defaultDirectory(): string {
  const { MACRO_INSIGHT_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (MACRO_INSIGHT_CACHE_DIR) return MACRO_INSIGHT_CACHE_DIR;
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, 'macro-insight');
  if (process.platform === 'win32') return join(LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local'), 'macro-insight');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'macro-insight');
}

/** FNV-1a, which spares loading `node:crypto`. A collision does no harm, since the file holds its whole key. */
function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  return (value >>> 0).toString(16).padStart(8, '0');
}

function isFacts(value: unknown): value is Facts {
  if (!isRecord(value) || !isRecord(value.accepted) || !isRecord(value.answers)) return false;
  const { label, predefines, builtinNames, directories, missingDirectories, warnings, accepted, answers } = value;
  const texts = [label, predefines, accepted.language];
  return [texts, builtinNames, directories, missingDirectories, warnings, accepted.flags, Object.values(answers)].every(
    (list) => Array.isArray(list) && list.every((item) => typeof item === 'string'),
  );
}
