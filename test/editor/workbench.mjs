/** Drives the real editor as a user would, with the packaged extension installed in a new profile. */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { startCodeServer } from './code-server.mjs';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const TOUR = readFileSync(path.join(root, 'client/media/tour.c'), 'utf8');

const HOVER_ATTEMPTS = 20;
const LAST_START_MARK = 'code/didCreateWorkbenchContributions/4';
const QUICK_ROW = '.quick-input-list .monaco-list-row';

/**
 * Opens the file named `open` in an existing `folder`, or in a new one that holds `files` (name to text).
 * `settings` are user settings. With `workspaceTrust` the folder starts untrusted.
 */
export async function openWorkbench({ folder, files = {}, open = Object.keys(files)[0], settings, ...options }) {
  const { workspaceTrust, viewport = { width: 1280, height: 800 }, scale = 1 } = options;
  const scratch = mkdtempSync(path.join(tmpdir(), 'macro-insight-workspace-'));
  folder ??= path.join(scratch, 'project');
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
  const editor = await startCodeServer({
    vsix: packagedExtension(),
    settings: { 'security.workspace.trust.startupPrompt': 'never', ...settings },
    workspaceTrust,
    pageOptions: { viewport, deviceScaleFactor: scale },
  });
  const workbench = new Workbench(editor.page, folder, async () => {
    await editor.close();
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  });
  try {
    editor.page.setDefaultTimeout(60_000);
    await editor.open(folder, { openFile: path.join(folder, open) });
    await editor.page.locator('.editor-instance .view-line').first().waitFor();
  } catch (error) {
    await workbench.close();
    throw error;
  }
  return workbench;
}

function packagedExtension() {
  const { name, version } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
  const vsix = path.join(root, `${name}-${version}.vsix`);
  if (!existsSync(vsix)) throw new Error(`There is no ${vsix}. Run \`npm run package\` first.`);
  return vsix;
}

class Workbench {
  constructor(page, folder, close) {
    Object.assign(this, { page, folder, close });
  }

  /** Seconds after it opens, the editor adds code action providers. Each drops a Quick Fix that is on its way. */
  async fullyStarted() {
    await this.page.waitForFunction((mark) => performance.getEntriesByName(mark).length > 0, LAST_START_MARK);
  }

  /** Runs a command by its title in the Command Palette, which offers only the commands that apply as it opens. */
  async runCommand(title) {
    await this.#typeInQuickInput('F1', `>${title}`);
    // Rows are reused, so one of the unfiltered list may hold another command by the time of the click.
    await this.page.locator(`${QUICK_ROW}:has(.highlight)`, { hasText: title }).first().click();
  }

  /** Returns once the file has the keyboard. */
  async openFile(name) {
    await this.#typeInQuickInput('Control+P', path.join(this.folder, name));
    await this.pick(path.basename(name));
    await this.editorOf(name).and(this.page.locator('.focused')).waitFor();
  }

  /** The editor that shows a file. Wait for this and not for the tab, which is there before the file has been read. */
  editorOf(name) {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="/${encodeURI(name)}"]`);
  }

  async #typeInQuickInput(key, text) {
    const input = this.page.locator('.quick-input-box input');
    // The last one stays on screen for a moment after it has closed, and would take the text.
    await input.waitFor({ state: 'hidden' });
    await this.page.keyboard.press(key);
    await input.fill(text);
  }

  /** Chooses an entry of the open quick pick. */
  async pick(label) {
    await this.page.locator(QUICK_ROW, { hasText: label }).first().click();
  }

  /** Clicks the start of `text`, so that the cursor is there. */
  async click(text, options) {
    const { x, y } = await this.locate(text);
    await this.page.mouse.click(x, y, options);
  }

  /** Rests the mouse on the start of `text` and returns the hover's locator once it holds `expected`. */
  async hover(text, expected = /\S/) {
    const hover = this.page.locator('.monaco-editor .monaco-hover:visible', {
      hasText: expected,
      hasNotText: 'Loading...',
    });
    // The extension may not be active yet, and the editor asks only when the mouse arrives.
    for (let attempt = 1; ; attempt++) {
      await this.page.mouse.move(0, 0);
      await this.page.keyboard.press('Escape');
      const { x, y } = await this.locate(text);
      await this.page.mouse.move(x, y, { steps: 3 });
      try {
        await hover.waitFor({ timeout: 1000 + attempt * 250 });
        return hover;
      } catch (error) {
        if (attempt === HOVER_ATTEMPTS) throw error;
      }
    }
  }

  /** The middle of the first character of `text`, where it first occurs among the visible lines. */
  async locate(text) {
    const point = await this.page.waitForFunction((wanted) => {
      const top = (line) => line.getBoundingClientRect().top;
      for (const line of [...document.querySelectorAll('.editor-instance .view-line')].sort(
        (a, b) => top(a) - top(b),
      )) {
        let offset = line.textContent.replaceAll('\u00a0', ' ').indexOf(wanted);
        if (offset < 0) continue;
        const nodes = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
        while (offset >= nodes.nextNode().length) offset -= nodes.currentNode.length;
        const range = document.createRange();
        range.setStart(nodes.currentNode, offset);
        range.setEnd(nodes.currentNode, offset + 1);
        const { x, y, width, height } = range.getBoundingClientRect();
        return { x: x + width / 2, y: y + height / 2 };
      }
      return undefined;
    }, text);
    return point.jsonValue();
  }

  /** Saves the active editor, and returns the text of the file called `name`. Poll it for an edit that is on its way. */
  async savedText(name) {
    // A file is empty for a moment while it is written, so it is read only when no save is under way.
    while (await this.page.locator('.editor-group-container.active .tab.active.dirty').count()) {
      await this.page.keyboard.press('Control+S');
      await this.drawn();
    }
    return readFileSync(path.join(this.folder, name), 'utf8');
  }

  /** Waits until the window shows what the keys and clicks so far did in it. Extensions may answer later. */
  async drawn() {
    await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  }

  /** Writes a PNG of the window, or of the rectangle `clip`. A relative path is taken from the project's root. */
  async screenshot(file, clip) {
    await this.page.screenshot({ path: path.resolve(root, file), clip });
  }
}

/** An element's text as a reader sees it: the editor draws spaces as no-break spaces. */
export async function textOf(locator) {
  return (await locator.innerText()).replaceAll('\u00a0', ' ');
}
