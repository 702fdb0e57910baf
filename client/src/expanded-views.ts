import path from 'node:path';
import { type Disposable, Position } from 'vscode';
import { COMMANDS } from '../../server/src/protocol';
import { Anchor } from './common/anchor';
import { inform, NO_CALL, withProgress } from './common/messages';
import { identify, type Server } from './common/server';
import { positionParams, registerTargetCommand, type Target } from './common/target';
import type { LiveDocuments } from './live-documents';

export function registerExpandedViews(server: Server, documents: LiveDocuments): Disposable[] {
  return [
    registerTargetCommand(COMMANDS.showExpandedFile, async (target) =>
      withProgress('Expanding the file', showExpandedFile(server, documents, target)),
    ),
    registerTargetCommand(COMMANDS.showExpansion, async (target) =>
      withProgress('Expanding the macro', showExpansion(server, documents, target)),
    ),
  ];
}

function showExpandedFile(server: Server, documents: LiveDocuments, { document }: Target): Promise<void> {
  const { name, ext } = path.posix.parse(document.uri.path);
  return documents.show({
    source: document,
    title: `${name} (expanded)${ext}`,
    language: document.languageId,
    render: (cancellation) => server.request('macroInsight/expandedFile', identify(document), cancellation),
  });
}

async function showExpansion(server: Server, documents: LiveDocuments, { document, ranges }: Target): Promise<void> {
  const call = await server.request('macroInsight/expansion', {
    ...positionParams(document, ranges[0].start),
    steps: { start: 0, count: 0 },
    enclosing: true,
  });
  if (!call) return inform(NO_CALL);
  const start = new Position(call.range.start.line, call.range.start.character);
  const name = /^[\p{ID_Continue}$]+/u.exec(document.lineAt(start).text.slice(start.character))?.[0] ?? 'Macro';
  const anchor = new Anchor(document, start);
  await documents.show({
    source: document,
    title: `${name} (expansion)${path.posix.extname(document.uri.path)}`,
    language: document.languageId,
    render: async (cancellation) =>
      (await server.request('macroInsight/resultText', positionParams(document, anchor.position), cancellation)) ??
      `// There is no longer a macro call at line ${anchor.position.line + 1}.\n`,
    dispose: () => anchor.dispose(),
  });
}
