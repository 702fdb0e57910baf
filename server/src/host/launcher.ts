/** `dist/server.js` and `dist/cli.js`: runs a bundle from the bytecode that V8 made for it in an earlier run. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { BytecodeCache } from './bytecode-cache';
import { tuneV8 } from './v8-tuning';

/** The build fills these in: the bundle's file name, and a hash of its text. */
declare const BUNDLE: string;
declare const DIGEST: string;

/** V8 compiles a function at its first call, so the bytecode is taken once the first answers have been given. */
const WARM_AFTER_MS = 5000;

const filename = join(__dirname, BUNDLE);
// Each command calls other functions.
const command = /^(?:explain|preprocess|check|find)$/.exec(process.argv[2])?.[0] ?? 'other';
const cache = new BytecodeCache(`${BUNDLE}-${command}`, DIGEST);

tuneV8(command);
// The VS Code client passes this when it starts the server again after a crash.
const cachedData = process.argv.includes('--after-crash') ? undefined : cache.read();
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
if (!cachedData || script.cachedDataRejected) {
  const save = (): void => {
    process.off('exit', save);
    cache.write(script.createCachedData());
  };
  process.on('exit', save);
  setTimeout(save, WARM_AFTER_MS).unref();
}
script.runInThisContext()(requireLazily, __dirname);

/** The LSP library asks for these at once, and seldom uses them. Loading them takes longer than all its own code. */
function requireLazily(name: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- this is the bundle's `require`
  const load = (): Record<PropertyKey, unknown> => require(name);
  return name === 'crypto' || name === 'child_process' ? new Proxy({}, { get: (_, key) => load()[key] }) : load();
}
