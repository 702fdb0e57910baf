/** Those who read files in turn search once: for the includers of all their headers, and for each header's folder. */
import { expect, test, vi } from 'vitest';
import { nodeHost } from '../../../server/src/host/node-host';
import { runToEnd } from '../../../server/src/preprocessor/work/task';
import { readSettings } from '../../../server/src/project/analysis/settings';
import { Workspace } from '../../../server/src/project/workspace';
import { project } from './project.mjs';

const numbered = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, n) => entry(n)));

function placer(files, readsInTurn) {
  const p = project(files);
  const client = { folders: () => [p.root], settingsFor: async () => readSettings({}), readsInTurn };
  const workspace = new Workspace(nodeHost(), client);
  async function includerOf(name) {
    const document = await workspace.load(p.at(name));
    const { source } = await runToEnd(workspace.analyse(document));
    workspace.close(document);
    return source.path.slice(p.root.length + 1);
  }
  return { ...p, workspace, includerOf };
}

test('headers that nothing includes have each source run once, and cost no more reading', async () => {
  const headers = numbered(20, (n) => [`lone${n}.h`, '']);
  const { workspace, includerOf } = placer({ ...headers, ...numbered(10, (n) => [`src/s${n}.c`, 'int x;']) }, true);
  const units = vi.spyOn(workspace.analyst, 'analyse');
  const [first, ...rest] = Object.keys(headers);
  await includerOf(first);
  const reads = vi.spyOn(workspace.host.disk, 'read');
  for (const header of rest) expect(await includerOf(header)).toBe(header);
  expect(units).toHaveBeenCalledTimes(10 + 20);
  expect(reads.mock.calls.filter(([path]) => path.endsWith('.c'))).toEqual([]);
  reads.mockRestore();
});

test.each([true, false])('each header gets its includer, whichever came before (in turn: %s)', async (inTurn) => {
  const files = {
    'a.c': '#if 0\n#include "skipped.h"\n#endif\n#include "outer.h"\n',
    'b.c': '#define S(x) #x\n#include S(computed.h)\n#include "skipped.h"\n',
    'outer.h': '#include "inner.h"\n',
    ...Object.fromEntries(['lone.h', 'inner.h', 'computed.h', 'skipped.h'].map((name) => [name, ''])),
  };
  const { includerOf } = placer(files, inTurn);
  const found = [];
  for (const name of ['lone.h', 'inner.h', 'computed.h', 'skipped.h', 'outer.h']) found.push(await includerOf(name));
  expect(found).toEqual(['lone.h', 'a.c', 'b.c', 'b.c', 'a.c']);
});

test('an includer that a poll or an edit brings is found', async () => {
  const { workspace, includerOf, write, at } = placer({ 'a.c': '', 'one.h': '', 'two.h': '' }, true);
  expect(await includerOf('one.h')).toBe('one.h');
  write('b.c', '#include "one.h"\n');
  workspace.pollDisk();
  expect([await includerOf('one.h'), await includerOf('two.h')]).toEqual(['b.c', 'two.h']);
  workspace.edit(await workspace.load(at('a.c')), '#include "two.h"\n');
  expect(await includerOf('two.h')).toBe('a.c');
});

test('a name leads to the same header in each source, from wherever its search starts', async () => {
  const source = (n) => `#define OWN${n}\n#include "x.h"\n#include <x.h>\n`;
  const { workspace, at, root } = placer(
    {
      'compile_flags.txt': '-iquote\nquoted\n-Iempty\n-Ifirst\n-Isecond\n',
      'quoted/x.h': '',
      'empty/other.h': '',
      'first/x.h': '#include_next <x.h>\n',
      'second/x.h': '',
      ...numbered(3, (n) => [`s${n}.c`, source(n)]),
    },
    true,
  );
  for (const name of ['s0.c', 's1.c', 's2.c']) {
    const document = await workspace.load(at(name));
    const { subject } = await runToEnd(workspace.analyse(document));
    const { unit } = await runToEnd(subject.reading());
    const paths = unit.inclusions.map(({ file }) => file.path.slice(root.length + 1));
    expect(paths.slice(-4)).toEqual([name, 'quoted/x.h', 'first/x.h', 'second/x.h']);
    workspace.close(document);
  }
});
