/** The extension's icon: the Marketplace takes no SVG. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { launchChromium } from '../code-server.mjs';
import { root } from '../workbench.mjs';

const media = path.join(root, 'client/media');
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 256, height: 256 } });
  await page.setContent(`<body style="margin: 0">${readFileSync(path.join(media, 'icon.svg'), 'utf8')}`);
  await page.screenshot({ path: path.join(media, 'icon.png'), omitBackground: true });
} finally {
  await browser.close();
}
