const assert = require('node:assert/strict');
const vscode = require('vscode');
const { closeEditors, eventually, open, replace } = require('./editor.cjs');

const WARNED = '#define SQUARE(x) x * x\nint area = SQUARE(1 + 2);\n';

/** A user setting, as the server would see a workspace's setting change on disk. */
const set = (name, value) => vscode.workspace.getConfiguration().update(name, value, vscode.ConfigurationTarget.Global);

const warnings = (document, count) =>
  eventually(() => assert.equal(vscode.languages.getDiagnostics(document.uri).length, count));

describe('a change of settings', () => {
  afterEach(closeEditors);

  for (const { name, value, checksAgain } of [
    { name: 'editor.fontSize', value: 17, checksAgain: false },
    { name: 'files.encoding', value: 'windows1252', checksAgain: true },
    { name: 'macroInsight.flags', value: ['-DLEVEL=1'], checksAgain: true },
  ]) {
    it(`to ${name} ${checksAgain ? 'checks the open files again' : 'leaves the open files alone'}`, async () => {
      const { document: watched } = await open(WARNED);
      const { document: edited } = await open(WARNED);
      await warnings(watched, 1);
      await warnings(edited, 1);
      let isCheckedAgain = false;
      const listener = vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        isCheckedAgain ||= uris.some((uri) => uri.toString() === watched.uri.toString());
      });
      try {
        await set(name, value);
        // An edited file is checked first, so it takes a second edit to know that the other's turn has passed.
        await replace(edited, '1 + 2', '3');
        await warnings(edited, 0);
        await replace(edited, '3', '1 + 2');
        await warnings(edited, 1);
        assert.equal(isCheckedAgain, checksAgain);
      } finally {
        listener.dispose();
        await set(name, undefined);
      }
    });
  }
});
