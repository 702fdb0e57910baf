/** Installs what the scripts need. This runs on a fresh clone, so it imports nothing but Node. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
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

export function ensureDebianPackages() {
  const wanted = readFileSync(new URL('debian-packages.txt', import.meta.url), 'utf8').match(/^[^#\s]+/gm);
  const query = spawnSync('dpkg-query', ['-W', '-f=${Package} ${db:Status-Status}\n', ...wanted], { encoding: 'utf8' });
  if (query.error) {
    console.error(`This is not Debian. The tests need this system's equivalents of: ${wanted.join(' ')}`);
    return;
  }
  const states = query.stdout.split('\n');
  const missing = wanted.filter((name) => !states.includes(`${name} installed`));
  if (missing.length === 0) return;
  const install = ['install', '-y', '--no-install-recommends', ...missing];
  if (process.getuid() !== 0) {
    exit(
      `Some Debian packages are missing. Run this, then try again:\n\n  sudo sh -c 'apt-get update && apt-get ${install.join(' ')}'\n`,
    );
  }
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  succeeds('apt-get', ['update'], { env }); // One unreachable source need not stop the install.
  runOrExit('apt-get', install, { env });
}

function exit(message) {
  console.error(message);
  process.exit(1);
}
