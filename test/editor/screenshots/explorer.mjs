import { explore, settled } from '../explorer.mjs';
import { openWorkbench } from '../workbench.mjs';

const SOURCE = `#include <boost/preprocessor/repetition/repeat.hpp>
#include <gtest/gtest.h>

#define FIELD(z, n, type) type field_##n = n;

struct Record {
  BOOST_PP_REPEAT(3, FIELD, int)
};

TEST(Record, Counts) {
  EXPECT_EQ(Record().field_2, 2);
}
`;

await picture('dark', 'Dark Modern', 'BOOST_PP_REPEAT(3', 710, async (view, keyboard) => {
  await view.getByLabel('Step over boost').check();
  for (const key of 'nn') await keyboard.press(key);
  await view.getByText('joins field_ and 1').waitFor();
});

await picture('light', 'Light Modern', 'TEST(Record', 780, async (view, keyboard) => {
  for (const key of 'nnn3') await keyboard.press(key);
  await view.getByRole('option', { name: 'Record_Counts_Test', exact: true }).first().click();
  await view.getByText('pasted from').waitFor();
});

async function picture(name, theme, call, height, arrange) {
  const workbench = await openWorkbench({
    files: { 'record.cpp': SOURCE },
    viewport: { width: 1120, height },
    scale: 2,
    settings: {
      'workbench.colorTheme': theme,
      'workbench.activityBar.location': 'hidden',
      'editor.minimap.enabled': false,
      'editor.lightbulb.enabled': 'off',
      'breadcrumbs.enabled': false,
    },
  });
  try {
    const { page } = workbench;
    await workbench.runCommand('View: Toggle Primary Side Bar Visibility');
    await page.locator('.part.sidebar').waitFor({ state: 'hidden' });
    const view = await explore(workbench, call);
    await page.mouse.move(0, 0);
    await arrange(view, page.keyboard);
    await settled(view);
    await page.mouse.move(0, 0);
    await workbench.screenshot(`docs/images/explorer-${name}.png`, await page.locator('.part.editor').boundingBox());
  } finally {
    await workbench.close();
  }
}
