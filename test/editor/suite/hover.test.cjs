const assert = require('node:assert/strict');
const { once } = require('node:events');
const vscode = require('vscode');
const {
  DEFINITIONS,
  closeEditors,
  eventually,
  hoverAtCursor,
  open,
  replace,
  serverProcess,
  write,
} = require('./editor.cjs');

describe('hover', () => {
  afterEach(closeEditors);

  for (const language of ['c', 'cpp', 'cuda-cpp', 'objective-c', 'objective-cpp']) {
    it(`shows the result, the steps and the definition in untitled ${language}`, async () => {
      const editor = await open(`${DEFINITIONS}const char *s = ‸QUOTE_VALUE(PORT);\n`, { language });
      assert.match(await hoverAtCursor(editor), /"8080"[^]*#8080[^]*#define QUOTE_VALUE\(x\) QUOTE\(x\)/);
    });
  }

  it('shows nothing on a name that is no macro', async () => {
    assert.equal(await hoverAtCursor(await open(`${DEFINITIONS}int ‸plain;\n`)), '');
  });

  it('follows an unsaved edit to a definition', async () => {
    const editor = await open(`${DEFINITIONS}const char *s = ‸QUOTE_VALUE(PORT);\n`, { file: 'unsaved.c' });
    await replace(editor.document, '8080', '443');
    assert.match(await hoverAtCursor(editor), /"443"/);
  });

  it('follows an unsaved edit to a header', async () => {
    const header = await open('#define SIZE 111\n', { file: 'open.h' });
    const editor = await open('#include "open.h"\nint size = ‸SIZE;\n', { file: 'open.c' });
    assert.match(await hoverAtCursor(editor), /\b111\b/);
    await replace(header.document, '111', '222');
    assert.match(await hoverAtCursor(editor), /\b222\b/);
  });

  it('follows a header that changes on disk', async () => {
    await write('disk.h', '#define SIZE 111\n');
    const editor = await open('#include "disk.h"\nint size = ‸SIZE;\n', { file: 'disk.c' });
    assert.match(await hoverAtCursor(editor), /\b111\b/);
    await write('disk.h', '#define SIZE 222\n');
    await eventually(async () => assert.match(await hoverAtCursor(editor), /\b222\b/));
  });

  it('follows the flags setting', async () => {
    const editor = await open('int level = ‸LEVEL;\n', { file: 'flags.c' });
    const settings = vscode.workspace.getConfiguration('macroInsight');
    await settings.update('flags', ['-DLEVEL=731']);
    try {
      await eventually(async () => assert.match(await hoverAtCursor(editor), /\b731\b/));
    } finally {
      await settings.update('flags', undefined);
    }
  });

  for (const edits of [0, 3]) {
    it(`comes back after the server dies, with ${edits} edits sent before its end is known`, async () => {
      const editor = await open(`${DEFINITIONS}const char *s = ‸QUOTE_VALUE(PORT);\n`);
      assert.match(await hoverAtCursor(editor), /"8080"/);
      const server = serverProcess();
      const listeners = server.listeners('close');
      server.removeAllListeners('close').kill('SIGKILL');
      await once(server, 'close');
      for (let done = 0; done < edits; done++) await replace(editor.document, `808${done}`, `808${done + 1}`);
      for (const listener of listeners) listener();
      await eventually(async () => assert.match(await hoverAtCursor(editor), new RegExp(`"808${edits}"`)));
    });
  }
});
