/** The editions of C and C++, oldest first, each with the names that `-std=` knows it by and its version macro. */

interface Edition {
  readonly names: readonly string[];
  readonly version?: number;
}

const C: readonly Edition[] = [
  { names: ['90', '89'] },
  { names: ['9x', '99'], version: 199901 },
  { names: ['1x', '11'], version: 201112 },
  { names: ['17', '18'], version: 201710 },
  { names: ['2x', '23'], version: 202311 },
  { names: ['2y'], version: 202400 },
];

const CXX: readonly Edition[] = [
  { names: ['98', '03'], version: 199711 },
  { names: ['0x', '11'], version: 201103 },
  { names: ['1y', '14'], version: 201402 },
  { names: ['1z', '17'], version: 201703 },
  { names: ['2a', '20'], version: 202002 },
  { names: ['2b', '23'], version: 202302 },
  { names: ['2c', '26'], version: 202400 },
  { names: ['2d', '29'], version: 202700 },
];

function parse(flag: string): { prefix: string; name: string; editions: readonly Edition[] } | undefined {
  const parts = /^(-std=(?:c|gnu)(\+\+)?)(\w\w)$/.exec(flag);
  return parts ? { prefix: parts[1], name: parts[3], editions: parts[2] ? CXX : C } : undefined;
}

export function editionOf(flag: string): Edition | undefined {
  const standard = parse(flag);
  return standard?.editions.find((edition) => edition.names.includes(standard.name));
}

/** What to try when a compiler does not know this `-std=`: its working name, then the edition before. */
export function olderStandard(flag: string): string | undefined {
  const standard = parse(flag);
  if (!standard) return undefined;
  const names = standard.editions.flatMap((edition) => edition.names);
  const index = names.indexOf(standard.name);
  return index > 0 ? standard.prefix + names[index - 1] : undefined;
}
