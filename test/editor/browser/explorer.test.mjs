/** The Expansion Explorer in the installed extension, with mouse and keyboard. */
import { afterAll, beforeAll, expect, test } from 'vitest';
import { explore, explorerOf, focused, settled } from '../explorer.mjs';
import { openWorkbench, textOf } from '../workbench.mjs';

const MARKUP = '</script><img src=x onerror=alert(1)><b>&amp;</b> [run](command:workbench.action.quit)';
const LEVELS = Array.from({ length: 19 }, (_, n) => `#define L${n + 1}(x) L${n}(x) L${n}(x)\n`).join('');

const FILES = {
  'main.c': `#include <boost/preprocessor/repetition/repeat.hpp>
#include "macros.h"
#define FIELD(z, n, type) type field_##n;
#define STEP 10
PAIR(x)
BOOST_PP_REPEAT(3, FIELD, int)
SCALE(2)
SHOW("${MARKUP}")
LONG_SUM
SELF
MILLION(done)
`,
  'macros.h': `#define QUOTE(x) #x
#define QUOTE_VALUE(x) QUOTE(x)
#define PORT 8080
#define CAT(a, b) a##b
#define PAIR(n) CAT(n, 1), QUOTE_VALUE(PORT)
#define SCALE(n) n * STEP
#define SHOW(text) text <i> "${MARKUP}"
#define LONG_SUM ${'term + '.repeat(600)}PORT${' + term'.repeat(600)}
#define SELF 1 + SELF
#define L0(x)
${LEVELS}#define MILLION(x) L19(x) x
`,
};

let workbench;
let view;
beforeAll(async () => {
  workbench = await openWorkbench({ files: FILES });
  view = explorerOf(workbench);
});
afterAll(() => workbench?.close());

const region = (name) => view.getByRole('region', { name });
const counter = () => textOf(view.locator('.counter'));
const sentence = () => textOf(view.getByRole('status'));
const change = async () => `${await textOf(view.locator('del'))} → ${await textOf(view.locator('ins'))}`;
const rows = () => view.getByRole('treeitem').locator('code').allInnerTexts();

async function press(...keys) {
  for (const key of keys) await workbench.page.keyboard.press(key);
  await settled(view);
}

async function start(call) {
  await explore(workbench, call);
  await press('1');
}

test("the hover's link opens it, and every move has a key", async () => {
  const hover = await workbench.hover('PAIR(x)', 'Explore');
  await hover.getByRole('link', { name: 'Explore' }).click();
  await expect.poll(counter).toBe('Step 1 of 7');
  const film = [
    ['ArrowRight', 'CAT(x, 1) → x ## 1'],
    ['n', 'x ## 1 → x1'],
    ['F10', 'QUOTE_VALUE(PORT) → "8080"'],
    ['F11', 'PORT → 8080'],
    ['Shift+F11', 'QUOTE_VALUE(PORT) → "8080"'],
    ['u', 'PAIR(x) → x1, "8080"'],
    ['End', '#8080 → "8080"'],
    ['ArrowLeft', 'QUOTE(8080) → #8080'],
    ['Shift+N', 'x ## 1 → x1'],
    ['Home', 'PAIR(x) → CAT(x, 1), QUOTE_VALUE(PORT)'],
  ];
  for (const [key, expected] of film) {
    await press(key);
    expect([key, await change()]).toEqual([key, expected]);
  }

  await press('r');
  await workbench.page.getByPlaceholder('Run to the next call').fill('QUOTE_V');
  // The picker opens before it has its entries.
  await workbench.page.locator('.quick-input-list .monaco-list-row.focused', { hasText: 'QUOTE_VALUE' }).waitFor();
  await workbench.page.keyboard.press('Enter');
  await expect.poll(change).toBe('QUOTE_VALUE(8080) → QUOTE(8080)');
  expect(await textOf(region('Definition'))).toBe('#define QUOTE_VALUE(x) QUOTE(x)');
  expect(await view.getByRole('cell').allInnerTexts()).toEqual(['PORT', '8080']);
  expect(await view.getByRole('list', { name: 'Stack' }).locator('.call').allInnerTexts()).toEqual([
    'QUOTE_VALUE',
    'PAIR',
  ]);
  // The keyboard is back in the explorer after the picker.
  await focused(view);
  await press('n', 'n');
  expect(await sentence()).toBe('No # or ## comes after this step.');
  expect(await counter()).toBe('Step 7 of 7');
});

test('the buttons and the slider move it', async () => {
  await start('PAIR(x)');
  await view.getByRole('button', { name: 'Step over' }).click();
  await expect.poll(counter).toBe('Steps 2–3 of 7');
  const { x, y, width, height } = await view.getByRole('slider', { name: 'Step' }).boundingBox();
  const { mouse } = workbench.page;
  await mouse.move(x + width - 2, y + height / 2);
  await mouse.down();
  await mouse.move(x + width / 2, y + height / 2, { steps: 10 });
  await mouse.up();
  await settled(view);
  expect([await counter(), await change()]).toEqual(['Step 4 of 7', 'PORT → 8080']);
});

test('the call tree opens by keyboard, and follows the steps', async () => {
  await start('PAIR(x)');
  await press('2');
  await expect.poll(rows).toEqual(['PAIR(x)']);
  await press('ArrowRight');
  await expect.poll(rows).toEqual(['PAIR(x)', 'CAT(x, 1)', 'QUOTE_VALUE(PORT)']);
  await press('ArrowDown', 'Enter');
  expect(await change()).toBe('CAT(x, 1) → x1');
  await press('f');
  await expect.poll(rows).toEqual(['PAIR(x)', 'CAT(x, 1)', 'QUOTE_VALUE(PORT)', 'PORT', 'QUOTE(8080)']);
  expect(await view.getByRole('treeitem', { selected: true }).getAttribute('aria-label')).toBe(
    'PORT, in argument x, 1 step',
  );
});

test('a library can be stepped over', async () => {
  await start('BOOST_PP_REPEAT(3');
  await view.getByLabel('Step over boost').check();
  await expect.poll(change).toBe('BOOST_PP_REPEAT(3, FIELD, int) → FIELD(2, 0, int) FIELD(2, 1, int) FIELD(2, 2, int)');
  expect(await sentence()).toMatch(/^\d+ steps inside boost/);
  await press('n', '2');
  expect(await change()).toBe('field_ ## 0 → field_0');
  const fields = [0, 1, 2].map((n) => `FIELD(2, ${n}, int)`);
  await expect.poll(rows).toEqual(['BOOST_PP_REPEAT', 'BOOST_PP_REPEAT_1(3, FIELD, int)', ...fields]);
  await view.getByLabel('Step over boost').uncheck();
  await expect.poll(rows).toContain('BOOST_PP_REPEAT_1_I(3, FIELD, int)');
});

test('the change is in view in a long expression', async () => {
  await start('LONG_SUM');
  await press('End');
  for (const [name, tag] of [
    ['Before', 'del'],
    ['After', 'ins'],
  ]) {
    const [box, mark] = [await region(name).boundingBox(), await view.locator(tag).boundingBox()];
    expect(await region(name).evaluate((element) => element.scrollTop)).toBeGreaterThan(0);
    expect(mark.y).toBeGreaterThanOrEqual(box.y);
    expect(mark.y + mark.height).toBeLessThanOrEqual(box.y + box.height);
  }
});

test('a name that can no longer expand says why', async () => {
  await start('SELF');
  expect(await textOf(region('After').getByTitle('never expands again'))).toBe('SELF');
  expect(await region('Before').getByTitle('never expands again').count()).toBe(0);
});

test('source text stays text, and the page cannot be given markup', async () => {
  await start('SHOW(');
  expect(await textOf(region('After'))).toBe(`"${MARKUP}" <i> "${MARKUP}"`);
  await press('2');
  await expect.poll(rows).toEqual([`SHOW("${MARKUP}")`]);
  await press('3', 'Enter');
  await expect.poll(() => textOf(region('Origin'))).toContain('"</script><img');
  expect(await view.locator('body :is(img, b, i, a)').count()).toBe(0);
  await expect(view.locator('h1').evaluate((heading) => (heading.innerHTML = '<b>'))).rejects.toThrow('TrustedHTML');
});

test('it goes anywhere in a million steps', async () => {
  await start('MILLION(');
  await press('End');
  expect([await counter(), await change()]).toEqual(['Step 1,048,576 of 1,048,576', 'L0(done) → nothing']);
  await press('ArrowLeft', 'ArrowLeft', '2');
  expect(await counter()).toBe('Step 1,048,574 of 1,048,576');
  await expect.poll(() => view.getByRole('treeitem', { selected: true }).getAttribute('aria-level')).toBe('20');
  expect((await rows()).length).toBeLessThan(50);
  await view.getByRole('slider').fill('3');
  await press('u');
  expect([await counter(), await change()]).toEqual(['Steps 3–524,289 of 1,048,576', 'L18(done) → nothing']);
});

test('it follows edits to the call and to a definition', async () => {
  const { keyboard } = workbench.page;
  await start('SCALE(2)');
  await press('End');
  const after = () => textOf(region('After'));
  expect(await after()).toBe('2 * 10');

  await workbench.click('2)');
  await keyboard.type('3');
  await expect.poll(after).toMatch(/^(32|23) \* 10$/);
  await keyboard.press('Backspace');
  await workbench.click('STEP 10');
  await keyboard.press('End');
  await keyboard.type('0 + PORT\n');
  await expect.poll(after).toBe('2 * 100 + 8080');
  // The counter is drawn only once no update is waiting, and the last key may have asked for one more.
  await expect.poll(counter).toBe('Step 3 of 3');

  await workbench.click('SCALE(2)');
  await keyboard.press('Home');
  await keyboard.press('Shift+End');
  await keyboard.press('Delete');
  await view.getByText('no longer a macro call').waitFor();
  await keyboard.press('Control+Z');
  await region('After').waitFor();
  await expect.poll(after).toBe('2 * 100 + 8080');
});

test("a token's chain leads to its steps and its sources", async () => {
  await start('PAIR(x)');
  await view.getByRole('tab', { name: 'Result' }).click();
  await view.getByRole('option', { name: 'x1' }).click();
  const hops = () => region('Origin').locator('.hop > :first-child').allInnerTexts();
  await expect
    .poll(hops)
    .toEqual([
      'pasted from x and 1 in CAT',
      'passed as a to CAT',
      'passed as n to PAIR',
      'written at the call',
      'passed as b to CAT',
      'written in the body of PAIR',
    ]);
  await press('End');
  await expect.poll(hops).toContain('written in the body of PORT');

  await region('Origin').getByRole('button', { name: 'step 4' }).click();
  await expect.poll(change).toBe('PORT → 8080');
  await region('Origin').getByRole('button', { name: 'macros.h:3' }).click();
  const { page } = workbench;
  await page.locator('.editor-group-container').first().locator(workbench.editorOf('macros.h')).waitFor();
  await workbench.runCommand('View: Focus First Editor Group');
  await page.getByText('Ln 3, Col 18 (4 selected)').waitFor();
  await expect.poll(counter).toBe('Step 4 of 7');
});
