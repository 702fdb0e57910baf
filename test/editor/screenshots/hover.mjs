import { TOUR, openWorkbench } from '../workbench.mjs';

const MARGIN = 14;

const workbench = await openWorkbench({
  files: { 'tour.c': TOUR },
  scale: 2,
  settings: {
    'workbench.colorTheme': 'Dark Modern',
    'editor.hover.above': false,
    'editor.minimap.enabled': false,
    'editor.renderLineHighlight': 'none',
    'editor.occurrencesHighlight': 'off',
  },
});
try {
  const hover = await workbench.hover('QUOTE_VALUE(PORT)', '"8080"');
  await workbench.page.waitForTimeout(1500); // Syntax colours arrive after the text.
  const editor = await workbench.page.locator('.editor-instance').boundingBox();
  const { y, height } = await hover.boundingBox();
  await workbench.screenshot('docs/images/hover.png', { ...editor, height: y + height + MARGIN - editor.y });
} finally {
  await workbench.close();
}
