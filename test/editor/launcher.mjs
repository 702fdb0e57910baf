#!/usr/bin/env node
/** Stands in for VS Code's executable: takes the arguments of @vscode/test-electron and runs the suite in code-server. */
import { parseArgs } from 'node:util';
import { startCodeServer } from './code-server.mjs';

const HANG_MS = 15 * 60_000;
/** Mocha's format strings all begin with indentation. */
const MOCHA_FORMAT = /^(\s|%s)/;

const { values, positionals } = parseArgs({ strict: false, allowPositionals: true });
// The workbench's own messages would bury the tests' output, so they show only when the run itself breaks.
const workbenchLog = [];
const editor = await startCodeServer({ args: ['--vscode-option', 'enable-smoke-test-driver'] });
try {
  process.exitCode = await new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('The editor suite did not finish.')), HANG_MS).unref();
    editor.page.on('crash', () => reject(new Error('The browser page crashed.')));
    start(resolve).catch(reject);
  });
} finally {
  if (process.exitCode !== 0) console.error(workbenchLog.join('\n'));
  await editor.close();
}

async function start(onExit) {
  await editor.page.exposeFunction('codeAutomationExit', onExit);
  await editor.page.exposeFunction('codeAutomationLog', (_type, args) => {
    if (MOCHA_FORMAT.test(args[0])) console.log(...args);
    else workbenchLog.push(args.join(' '));
  });
  const { extensionDevelopmentPath, extensionTestsPath } = values;
  await editor.open(positionals[0], { extensionDevelopmentPath, extensionTestsPath });
}
