const assert = require('node:assert/strict');
const vscode = require('vscode');
const { DEFINITIONS, closeEditors, open, run } = require('./editor.cjs');

async function copied(command, marked) {
  await open(DEFINITIONS + marked);
  await vscode.env.clipboard.writeText('untouched');
  await run(command);
  return vscode.env.clipboard.readText();
}

describe('copy', () => {
  afterEach(closeEditors);

  it('copies the expansion', async () => {
    assert.equal(await copied('macroInsight.copyExpansion', 'f(‸QUOTE_VALUE(PORT));\n'), '"8080"');
  });

  it("copies the expansion from among the call's arguments", async () => {
    assert.equal(await copied('macroInsight.copyExpansion', 'f(QUOTE_VALUE(a ‸+ b));\n'), '"a + b"');
  });

  it('copies the steps as Markdown', async () => {
    assert.match(await copied('macroInsight.copySteps', 'f(‸QUOTE_VALUE(PORT));\n'), /```[^]*QUOTE\(8080\)[^]*"8080"/);
  });

  it('leaves the clipboard alone where there is no call', async () => {
    assert.equal(await copied('macroInsight.copyExpansion', 'int ‸plain;\n'), 'untouched');
  });
});
