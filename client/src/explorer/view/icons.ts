/** Line drawings on a grid of 16, in the manner of the debugger's own. */
const DOT = 'M8 11.8a1.2 1.2 0 1 0 0 2.4a1.2 1.2 0 1 0 0-2.4';

const PATHS = {
  start: 'M3.5 3v10M12 3L7 8l5 5',
  back: 'M10.5 3l-5 5 5 5',
  forward: 'M5.5 3l5 5-5 5',
  end: 'M12.5 3v10M4 3l5 5-5 5',
  into: `M8 1.5V9M4.8 6L8 9.2 11.2 6${DOT}`,
  over: `M2 8.5C3.5 3.5 11 3 13.6 7.5M14 3.5V8H9.5${DOT}`,
  out: `M8 9.5V2M4.8 5L8 1.8 11.2 5${DOT}`,
  operator: 'M6.5 2.5L5 13.5M11 2.5l-1.5 11M3 6h10.5M2.5 10H13',
  search: 'M9.5 2.5a4 4 0 1 0 0 8a4 4 0 1 0 0-8M6.6 9.4L2.5 13.5',
  twistie: 'M6 4l4 4-4 4',
};

export type IconName = keyof typeof PATHS;

const SVG = 'http://www.w3.org/2000/svg';

export function icon(name: IconName): SVGElement {
  const svg = document.createElementNS(SVG, 'svg');
  svg.setAttribute('viewBox', '0 0 16 16');
  svg.setAttribute('aria-hidden', 'true');
  svg.classList.add('icon');
  svg.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', PATHS[name]);
  return svg;
}
