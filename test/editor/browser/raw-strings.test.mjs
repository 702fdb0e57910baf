/** Inside a raw string, the editor follows the language that the delimiter chose. */
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openWorkbench, textOf } from '../workbench.mjs';

const SOURCE = `const char *query = R"sql(
SELECT ('open
)sql";
const char *script = R"PYTHON(
print([first, ')'])
)PYTHON";
const char *page = R"html(
<p>hello</p>
)html";
int after[1];
`;

describe.each(['a.c', 'a.cpp'])('%s', (name) => {
  let workbench;
  const token = (text) => workbench.page.locator('.editor-instance .view-line').getByText(text, { exact: true });

  beforeAll(async () => {
    workbench = await openWorkbench({ files: { [name]: SOURCE } });
    await token('SELECT').waitFor();
    await token('int').waitFor();
  });
  afterAll(() => workbench?.close());

  test('brackets match in the language inside', async () => {
    // Until the whole file is tokenized, the editor also counts the bracket in the Python string.
    const placeOfMatch = async () => {
      await workbench.click('([first');
      await workbench.page.keyboard.press('Control+Shift+Backslash');
      await workbench.drawn();
      return workbench.page.locator('[id="status.editor.selection"]').innerText();
    };
    await expect.poll(placeOfMatch).toContain('Ln 5, Col 19');
  });

  test('a bracket left open does not shift the colours of later pairs', async () => {
    await workbench.page.locator('.editor-instance .unexpected-closing-bracket').waitFor();
    const lastLine = workbench.page.locator('.editor-instance .view-line', { hasText: 'after' });
    await expect.poll(() => lastLine.getByText('[').getAttribute('class')).toContain('bracket-highlighting-0');
  });

  test.each([
    ["SELECT ('open", "-- SELECT ('open"],
    ['print(', '# print('],
    ['<p>hello', '<!-- <p>hello</p> -->'],
    ['int after', '// int after'],
  ])('toggling a comment on %s gives %s', async (line, expected) => {
    await workbench.click(line);
    // The key does nothing until the editor has read the embedded language's comment tokens, and nothing shows when.
    const lines = () => textOf(workbench.page.locator('.editor-instance .view-lines'));
    const before = await lines();
    const toggled = async () => {
      await workbench.page.keyboard.press('Control+/');
      await workbench.drawn();
      return lines();
    };
    await expect.poll(toggled).not.toBe(before);
    await expect.poll(() => workbench.savedText(name)).toContain(`\n${expected}`);
  });
});
