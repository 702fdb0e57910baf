/** Drives the Expansion Explorer in a workbench. */

/** Opens the explorer on the call that starts with `text`, and waits for its first step. */
export async function explore(workbench, text) {
  await workbench.click(text);
  await workbench.runCommand('Explore macro expansion');
  const view = explorerOf(workbench);
  await view.locator('h1', { hasText: text }).waitFor();
  // The title may still be that of the same call before. Until the explorer has the keyboard, a key would edit the file.
  await focused(view);
  await view.locator('.counter', { hasText: /^Steps? 1\b/ }).waitFor();
  await settled(view);
  return view;
}

/** A webview is a frame inside a frame. */
export function explorerOf({ page }) {
  return page.frameLocator('iframe.webview').frameLocator('#active-frame');
}

/** Waits until the explorer has the keyboard. */
export function focused(view) {
  return view.locator('body').evaluate(async () => {
    while (!document.hasFocus()) await new Promise((resolve) => setTimeout(resolve, 20));
  });
}

/** Waits until every move so far has been drawn. */
export function settled(view) {
  return view.locator('main[aria-busy="false"]').waitFor();
}
