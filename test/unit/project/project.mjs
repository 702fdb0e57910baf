/** Makes small projects and mock compilers on disk. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { nodeHost } from '../../../server/src/host/node-host';
import { CompilerPool } from '../../../server/src/project/compiler/pool';
import { BuildFinder } from '../../../server/src/project/flags/build-finder';
import { makeFolder } from '../support/folder.mjs';
import { run } from '../support/programs.mjs';
import { startServer } from '../support/server.mjs';

export const GCC = run('sh', ['-c', 'command -v gcc']).stdout.trim();
export const CLANG = 'clang-22';

/** A workspace at `root`, inside a folder `base` that also has room for things outside the workspace. */
export function project(files = {}) {
  const base = makeFolder();
  onTestFinished(() => void vi.unstubAllEnvs());
  const root = join(base, 'my projé');
  const cacheDirectory = join(base, 'cache');
  const host = nodeHost(cacheDirectory);
  const at = (path) => join(root, path);

  function write(path, content, mode) {
    mkdirSync(dirname(at(path)), { recursive: true });
    const isData = typeof content === 'string' || Buffer.isBuffer(content);
    writeFileSync(at(path), isData ? content : JSON.stringify(content, null, 1), { mode });
    return at(path);
  }

  function finder(settings = {}, options = {}) {
    return new BuildFinder({
      host,
      folder: root,
      workspaceFolders: [root],
      settings: { flags: [], compilerTimeout: 60, ...settings },
      compilers: new CompilerPool(host),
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

  /** A server for the workspace. Its `show` opens a file as it is on disk. */
  async function serve(options) {
    const server = await startServer({ folders: [root], ...options });
    onTestFinished(() => server.stop());
    return Object.assign(server, {
      show: (path, language) => server.open(at(path), readFileSync(at(path), 'utf8'), language),
    });
  }

  mkdirSync(root);
  for (const [path, content] of Object.entries(files)) write(path, content);
  const find = (path, settings, hint) => finder(settings).find(at(path), hint);
  return { base, root, cacheDirectory, at, write, finder, find, mock, database, serve };
}

/** What the last occurrence of `name` in an open file expands to. */
export async function resultOf(document, name) {
  return (await document.expansion(name))?.result;
}

export function statusOf(document) {
  return document.request('macroInsight/status');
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
