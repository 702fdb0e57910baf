import path from 'node:path';
import { type Disposable, LanguageStatusSeverity, type LanguageStatusItem, languages, window, workspace } from 'vscode';
import { COMMANDS, inert, type Status } from '../../server/src/protocol';
import { Debouncer } from './debounce';
import type { LiveDocuments } from './live-documents';
import { SOURCE_FILES, type Server, identify, isSourceFile } from './server';
import { registerTargetCommand } from './target';

/** An answer that comes sooner than this shows no spinner, which would only flicker. */
const BUSY_AFTER_MS = 200;

export function registerStatus(server: Server, documents: LiveDocuments): Disposable[] {
  const items = new StatusItems(server);
  const afterTyping = new Debouncer(() => void items.update());
  return [
    items,
    afterTyping,
    server.onDidChangeProject(() => afterTyping.schedule()),
    window.onDidChangeActiveTextEditor(() => void items.update()),
    // Also fires when a document's language changes.
    workspace.onDidOpenTextDocument(() => afterTyping.schedule()),
    workspace.onDidChangeTextDocument(({ document }) => {
      if (document === window.activeTextEditor?.document) afterTyping.schedule();
    }),
    registerTargetCommand(COMMANDS.showReport, ({ document }) =>
      documents.show({
        source: document,
        title: `${path.posix.basename(document.uri.path)} (flags report)`,
        language: 'plaintext',
        render: async (cancellation) =>
          (await server.request('macroInsight/status', identify(document), cancellation))?.report ?? null,
      }),
    ),
  ];
}

/** The active file's compiler and flags and, for a header, the file that it is read as part of. */
class StatusItems implements Disposable {
  private readonly flags = createItem('flags', 'Macro Insight', COMMANDS.showReport, 'Show report');
  private readonly context = createItem('context', 'Macro Insight context', COMMANDS.chooseContext, 'Choose context');
  private latestUpdate = 0;

  constructor(private readonly server: Server) {
    this.flags.selector = SOURCE_FILES;
  }

  async update(): Promise<void> {
    const document = window.activeTextEditor?.document;
    if (!document || !isSourceFile(document)) return;
    const update = ++this.latestUpdate;
    const spinner = setTimeout(() => (this.flags.busy ||= update === this.latestUpdate), BUSY_AFTER_MS);
    const answer = await this.server.request('macroInsight/status', identify(document)).catch((error: Error) => error);
    clearTimeout(spinner);
    if (update !== this.latestUpdate) return;
    this.flags.busy = false;
    if (answer instanceof Error) this.showFailure(answer);
    else if (answer) this.show(answer);
  }

  dispose(): void {
    this.latestUpdate++;
    this.flags.dispose();
    this.context.dispose();
  }

  private show({ compiler, flagsFrom, context, warnings }: Status): void {
    const more = warnings.length > 1 ? ` (and ${warnings.length - 1} more)` : '';
    this.flags.text = inert(`Macros: ${compiler}`);
    this.flags.detail = inert(warnings.length > 0 ? warnings[0] + more : `flags: ${flagsFrom}`);
    this.flags.severity = warnings.length > 0 ? LanguageStatusSeverity.Warning : LanguageStatusSeverity.Information;
    this.context.selector = context ? SOURCE_FILES : [];
    this.context.text = 'Header context';
    this.context.detail = inert(context ?? '');
  }

  private showFailure({ message }: Error): void {
    this.flags.text = 'Macro Insight';
    this.flags.detail = inert(`The server did not answer: ${message}`);
    this.flags.severity = LanguageStatusSeverity.Error;
  }
}

function createItem(id: string, name: string, command: string, title: string): LanguageStatusItem {
  const item = languages.createLanguageStatusItem(`macroInsight.${id}`, []);
  item.name = name;
  item.text = name;
  item.command = { command, title };
  return item;
}
