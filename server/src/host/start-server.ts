import { join } from 'node:path';

/** Runs the language server on stdio. It is a bundle of its own, so that the command line starts without it. */
export function startServer(): void {
  process.argv.push('--stdio');
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a file of dist/, not a module of the source
  require(join(__dirname, 'server.js'));
}
