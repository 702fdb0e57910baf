import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { tokensOf } from './tokens.mjs';

export const CLI = fileURLToPath(new URL('../../../dist/cli.js', import.meta.url));

/** Throws if the program is missing, so that no test passes for want of a tool. */
export function run(program, args, options = {}) {
  const result = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 30, ...options });
  if (result.error) throw result.error;
  return result;
}

export function runCli(args, options) {
  return run(process.execPath, [CLI, ...args], options);
}

/** The oracle: the tokens of `CC -E -P`, which must succeed. `input` is a file's name, or `-` with `options.input`. */
export function compilerTokens(compiler, flags, input, options) {
  const { status, stdout, stderr } = run(compiler, ['-E', '-P', '-w', ...flags, input], options);
  if (status !== 0) throw new Error(`${compiler} failed: ${stderr}`);
  return tokensOf(stdout);
}
