import { readFileSync } from 'node:fs';

/** The cases of a fixture such as expansions.txt, whose first lines describe the format. */
export function readCases(fixture) {
  const text = readFileSync(new URL(`../../fixtures/${fixture}`, import.meta.url), 'utf8');
  return text
    .split(/^=== /m)
    .slice(1)
    .map((block) => {
      const [name, ...lines] = block.trimEnd().split('\n');
      const pairs = lines.flatMap((line) =>
        line.startsWith('--- ') ? [/^--- ([\w-]+): ?(.*)/.exec(line).slice(1)] : [],
      );
      const headers = pairs
        .filter(([key]) => key === 'header' || key === 'file')
        .map(([, value]) => /^(\S+) (.*)/.exec(value).slice(1));
      const expected = Object.fromEntries(pairs);
      return {
        name,
        source: `${lines.filter((line) => !line.startsWith('--- ')).join('\n')}\n`,
        files: Object.fromEntries(headers.map(([header, content]) => [header, content.replaceAll('\\n', '\n')])),
        settings: { flags: expected.flags?.split(' ') ?? [] },
        expected,
      };
    });
}
