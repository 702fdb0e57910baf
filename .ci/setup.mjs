/** Runs commands, and installs the npm packages. This runs on a fresh clone, so it imports nothing but Node. */
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export function succeeds(command, args, options = {}) {
  // On Windows `npm` and `code` are batch files, which only a shell can start.
  const shell = process.platform === 'win32' && command !== process.execPath;
  const words = shell ? args.map((word) => `"${word}"`) : args;
  return spawnSync(command, words, { cwd: root, stdio: 'inherit', shell, ...options }).status === 0;
}

export function runOrExit(command, args, options) {
  if (!succeeds(command, args, options)) exit(`This command failed: ${[command, ...args].join(' ')}`);
}

export function ensureNodeModules() {
  if (succeeds('npm', ['ls', '--depth=0', '--include=dev'], { stdio: 'ignore' })) return;
  runOrExit('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}

function exit(message) {
  console.error(message);
  process.exit(1);
}
