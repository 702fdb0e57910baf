import { openWorkbench } from '../workbench.mjs';

const MARGIN = 14;

const workbench = await openWorkbench({
  files: { 'area.c': '#define AREA(w, h) (w * h)\n\nint cells = AREA(1 + 2, 3);\n' },
  scale: 2,
  viewport: { width: 1200, height: 700 },
  settings: {
    'workbench.colorTheme': 'Dark Modern',
    'editor.hover.above': false,
    'editor.minimap.enabled': false,
    'editor.renderLineHighlight': 'none',
    'editor.occurrencesHighlight': 'off',
  },
});
try {
  await workbench.page.locator('.squiggly-warning').waitFor();
  const hover = await workbench.hover('AREA(1 + 2', '= 7');
  await workbench.page.waitForTimeout(1500); // Syntax colours arrive after the text.
  const editor = await workbench.page.locator('.editor-instance').boundingBox();
  const { y, height } = await hover.boundingBox();
  await workbench.screenshot('docs/images/notes.png', { ...editor, height: y + height + MARGIN - editor.y });
} finally {
  await workbench.close();
}
