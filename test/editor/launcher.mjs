#!/usr/bin/env node
/** Stands in for VS Code's executable: takes the arguments of @vscode/test-electron and runs the suite in code-server. */
import { parseArgs } from 'node:util';
import { startCodeServer } from './code-server.mjs';

const HANG_MS = 15 * 60_000;
/** The workbench's own complaints, as at shutdown, which would bury the tests' output. */
const WORKBENCH_NOISE = /^(Canceled: |Ignoring fetching additional builtin)/;

const { values, positionals } = parseArgs({ strict: false, allowPositionals: true });
const editor = await startCodeServer({ args: ['--vscode-option', 'enable-smoke-test-driver'] });
try {
  process.exitCode = await new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('The editor suite did not finish.')), HANG_MS).unref();
    editor.page.on('crash', () => reject(new Error('The browser page crashed.')));
    start(resolve).catch(reject);
  });
} finally {
  await editor.close();
}

async function start(onExit) {
  await editor.page.exposeFunction('codeAutomationExit', onExit);
  await editor.page.exposeFunction('codeAutomationLog', (_type, args) => {
    if (!WORKBENCH_NOISE.test(args.join(' '))) console.log(...args);
  });
  const { extensionDevelopmentPath, extensionTestsPath } = values;
  await editor.open(positionals[0], { extensionDevelopmentPath, extensionTestsPath });
}
