import { pictureHover } from '../hover-picture.mjs';

await pictureHover({
  file: 'docs/images/notes.png',
  files: { 'area.c': '#define AREA(w, h) (w * h)\n\nint cells = AREA(1 + 2, 3);\n' },
  viewport: { width: 1200, height: 700 },
  text: 'AREA(1 + 2',
  expected: '= 7',
});
