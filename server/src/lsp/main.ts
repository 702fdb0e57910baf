/**
 * The language server: connects Language Server Protocol messages to `project/` and `insight/`, and decides nothing.
 *
 * `service/` finds a request's document and runs its handler. `features/` has the handlers, one file a feature.
 */
import { nodeHost } from '../host/node-host';
import { serveCodeActions } from './features/code-actions';
import { serveConfigurations } from './features/configurations';
import { quickFixes, serveDiagnostics } from './features/diagnostics';
import { serveExpansions } from './features/expansion';
import { serveExplorer } from './features/explorer';
import { serveHeaderChoices } from './features/headers';
import { serveHovers } from './features/hover';
import { INLINE_KINDS, inlineActions, serveInline } from './features/inline';
import { RAW_STRING_KIND, rawStringActions } from './features/raw-strings';
import { serveStatus } from './features/status';
import { CodeActionKind, createConnection, TextDocumentSyncKind } from './service/library';
import { Service } from './service/service';
import { version } from '../../../package.json';

const connection = createConnection();
const service = new Service(connection, nodeHost());

connection.onInitialize((params) => {
  service.editor.initialize(params);
  return {
    serverInfo: { name: 'macro-insight', version },
    capabilities: {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
      hoverProvider: true,
      definitionProvider: true,
      codeActionProvider: {
        codeActionKinds: [CodeActionKind.QuickFix, ...Object.values(INLINE_KINDS), RAW_STRING_KIND],
        resolveProvider: true,
      },
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    },
  };
});
connection.onInitialized(() => service.editor.watch(service.workspace));

// `macro-insight lsp` serves other editors, which lack our client's commands.
serveHovers(service, !process.argv.includes('lsp'));
serveExpansions(service);
serveInline(service);
serveCodeActions(service, [quickFixes, inlineActions, rawStringActions]);
serveDiagnostics(service);
serveExplorer(service);
serveStatus(service);
serveHeaderChoices(service);
serveConfigurations(service);

process.on('unhandledRejection', (error) => connection.console.error(String((error as Error)?.stack ?? error)));
connection.listen();
