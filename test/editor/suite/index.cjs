/** The entry point that VS Code calls inside its extension host. */
const { readdirSync, writeFileSync } = require('node:fs');
const path = require('node:path');

exports.run = async () => {
  const { default: Mocha } = await import('mocha');
  const mocha = new Mocha({ timeout: 90_000, slow: 10_000, grep: process.env.EDITOR_SUITE_GREP || undefined });
  for (const file of readdirSync(__dirname).sort()) {
    if (file.endsWith('.test.cjs')) mocha.addFile(path.join(__dirname, file));
  }
  const { passes, failures, pending } = await new Promise((resolve) => {
    const runner = mocha.run(() => resolve(runner.stats));
  });
  writeFileSync(
    process.env.EDITOR_SUITE_REPORT,
    JSON.stringify({ passed: passes, failed: failures, skipped: pending }),
  );
};
