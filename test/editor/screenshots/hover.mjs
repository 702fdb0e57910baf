import { pictureHover } from '../hover-picture.mjs';
import { TOUR } from '../workbench.mjs';

await pictureHover({
  file: 'docs/images/hover.png',
  files: { 'tour.c': TOUR },
  text: 'QUOTE_VALUE(PORT)',
  expected: '"8080"',
});
