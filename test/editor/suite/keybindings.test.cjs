const assert = require('node:assert/strict');
const { parse } = require('jsonc-parser');
const vscode = require('vscode');
const { closeEditors, eventually, run } = require('./editor.cjs');

describe('key bindings', () => {
  afterEach(closeEditors);

  it("start with a key that none of the editor's own starts with", async () => {
    await run('workbench.action.openDefaultKeybindingsFile');
    const bindings = await eventually(() => parse(vscode.window.activeTextEditor.document.getText()).slice());
    const firstKeys = (ours) =>
      bindings
        .filter(({ command }) => command.startsWith('macroInsight.') === ours)
        .map(({ key }) => key.split(' ')[0]);
    assert.notDeepEqual(firstKeys(true), []);
    assert.deepEqual(
      firstKeys(false).filter((key) => firstKeys(true).includes(key)),
      [],
    );
  });
});
