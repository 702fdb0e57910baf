/** Installs code-server, the VS Code that can be had from npm. Run this file, or call `ensureCodeServer()`. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const home = fileURLToPath(new URL('code-server', import.meta.url));
const nodePackage = path.join(home, 'node_modules', `node-linux-${process.arch}`);
const codeServer = path.join(home, 'node_modules', 'code-server');
const vscode = path.join(codeServer, 'lib', 'vscode');
const stamp = path.join(home, 'node_modules', '.installed');

export const CHROMIUM = process.env.CHROMIUM ?? '/usr/bin/chromium';

export function hasCodeServer() {
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === lockHash();
}

/** Returns the Node to start it with, its entry script and the folder of its built-in extensions. */
export function ensureCodeServer() {
  if (!hasCodeServer()) {
    install();
    writeFileSync(stamp, lockHash());
  }
  return {
    node: path.join(nodePackage, 'bin', 'node'),
    entry: path.join(codeServer, 'out', 'node', 'entry.js'),
    extensions: path.join(vscode, 'extensions'),
  };
}

function lockHash() {
  return createHash('sha256')
    .update(readFileSync(path.join(home, 'package-lock.json')))
    .digest('hex');
}

function install() {
  console.error('Installing code-server for the editor tests (about 800 MB).');
  // Its own install script refuses any Node but its own, and builds more than the tests need.
  npm(home, ['ci', '--ignore-scripts']);
  if (process.platform !== 'linux') return; // Elsewhere only its grammars are used.
  npm(vscode, ['install', '--omit=dev', '--ignore-scripts']);
  npm(vscode, ['rebuild', '@vscode/spdlog', '@vscode/native-watchdog'], { npm_config_nodedir: nodePackage });
}

function npm(cwd, args, variables = {}) {
  const PATH = path.join(nodePackage, 'bin') + path.delimiter + process.env.PATH;
  execFileSync('npm', [...args, '--no-audit', '--no-fund', '--loglevel=error'], {
    cwd,
    env: { ...process.env, PATH, ...variables },
    stdio: ['ignore', process.stderr, process.stderr],
    shell: process.platform === 'win32',
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) ensureCodeServer();
