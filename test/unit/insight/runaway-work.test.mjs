/** No answer about runaway calls takes much more work than one of them. */
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { nodeHost } from '../../../server/src/host/node-host';
import { definitionsAt } from '../../../server/src/insight/definition';
import { findingsIn } from '../../../server/src/insight/diagnostics';
import { cardAt } from '../../../server/src/insight/hover';
import { inlineCalls } from '../../../server/src/insight/inline';
import { Substituter } from '../../../server/src/preprocessor/expansion/substitution';
import { runToEnd } from '../../../server/src/preprocessor/work/task';
import { readSettings } from '../../../server/src/project/analysis/settings';
import { Workspace } from '../../../server/src/project/workspace';
import { hiddenDoubling } from '../preprocessor/runaways.mjs';
import { makeFolder } from '../support/folder.mjs';

const folder = makeFolder();
const settings = readSettings({ limits: { work: 1_000_000 } });
const workspace = new Workspace(nodeHost(), { folders: () => [folder], settingsFor: async () => settings });
afterEach(() => vi.restoreAllMocks());

const DEFINITIONS = `${hiddenDoubling('')}#define RUN(x) x D60\n`;
const TEXT = DEFINITIONS + 'RUN(1)\n'.repeat(40);
const CALL = DEFINITIONS.length;

async function substitutionsFor(ask) {
  const document = workspace.open(path.join(folder, 'main.c'), TEXT, 'c');
  const { subject } = await runToEnd(workspace.analyse(document));
  const spy = vi.spyOn(Substituter.prototype, 'replace');
  const answer = await runToEnd(ask(subject));
  const count = spy.mock.calls.length;
  spy.mockRestore();
  workspace.close(document);
  return { count, answer };
}

test.each([
  ['the hover of their #define', (subject) => cardAt(subject, TEXT.indexOf('RUN')), (card) => card.blocks.length > 0],
  ['go to definition', (subject) => definitionsAt(subject, CALL), ({ destinations }) => destinations.length === 1],
  ['diagnostics', findingsIn, (findings) => findings.length === 40],
  [
    'inlining them all',
    (subject) => inlineCalls(subject, [{ start: CALL, end: TEXT.length }], 'full'),
    ({ edits, skipped }) => edits.length === 0 && skipped.length === 40,
  ],
])('%s', async (_, ask, isRight) => {
  const one = await substitutionsFor((subject) => inlineCalls(subject, [{ start: CALL, end: CALL }], 'full'));
  const { count, answer } = await substitutionsFor(ask);
  expect(answer).toSatisfy(isRight);
  expect(count).toBeLessThan(one.count * 1.5);
});
