/** Makes small projects and mock compilers on disk. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { BuildFinder } from '../../../server/src/project/build-finder.ts';
import { CompilerPool } from '../../../server/src/project/compiler/pool.ts';

export const GCC = execFileSync('sh', ['-c', 'command -v gcc'], { encoding: 'utf8' }).trim();
export const CLANG = 'clang-22';

/** A workspace at `root`, inside a folder `base` that also has room for things outside the workspace. */
export function project(files = {}) {
  const base = realpathSync(mkdtempSync(join(tmpdir(), 'macro-insight-')));
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(base, { recursive: true, force: true });
  });
  const root = join(base, 'my projé');
  const cacheDirectory = join(base, 'cache');
  const at = (path) => join(root, path);

  function write(path, content, mode) {
    mkdirSync(dirname(at(path)), { recursive: true });
    const isData = typeof content === 'string' || Buffer.isBuffer(content);
    writeFileSync(at(path), isData ? content : JSON.stringify(content, null, 1), { mode });
    return at(path);
  }

  function finder(settings = {}, options = {}) {
    return new BuildFinder({
      folder: root,
      workspaceFolders: [root],
      settings: { flags: [], compilerTimeout: 60, ...settings },
      compilers: new CompilerPool({ cacheDirectory }),
      ...options,
    });
  }

  /** A script that logs each run, and then acts as gcc with the macro MOCK unless told otherwise. */
  function mock(path, body = `exec '${GCC}' -DMOCK "$@"`) {
    const log = join(base, `ran-${path.replace(/\W/g, '_')}`);
    return {
      path: write(path, `#!/bin/sh\necho "$PWD $*" >> '${log}'\n${body}\n`, 0o755),
      runs: () => (existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : []),
    };
  }

  /** Writes a database from `{ file: command }`. */
  function database(commands, path = 'compile_commands.json') {
    const entries = Object.entries(commands).map(([file, command]) => ({
      directory: root,
      file,
      [Array.isArray(command) ? 'arguments' : 'command']: command,
    }));
    return write(path, entries);
  }

  mkdirSync(root);
  for (const [path, content] of Object.entries(files)) write(path, content);
  const find = (path, settings, hint) => finder(settings).find(at(path), hint);
  return { base, root, cacheDirectory, at, write, finder, find, mock, database };
}

/** The `-D` and `-U` flags of a build, as `NAME value` and `undef NAME`. */
export function macrosOf({ build }) {
  return lines(build.commandLineMacros).map((line) => line.replace(/^#(?:define )?/, ''));
}

export function predefined({ build }, name) {
  return new RegExp(`^#define ${name} (.*)`, 'm').exec(build.compiler.predefines)?.[1];
}

export function lines(text) {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}
