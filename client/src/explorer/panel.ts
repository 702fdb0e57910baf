/** The Expansion Explorer's panel: opens the webview, and passes messages between its page and the server. */
import {
  Disposable,
  type ExtensionContext,
  Position,
  Uri,
  ViewColumn,
  type WebviewPanel,
  window,
  workspace,
} from 'vscode';
import { COMMANDS } from '../../../server/src/protocol';
import { Debouncer } from '../common/debounce';
import { inform, NO_CALL, withProgress } from '../common/messages';
import { isSourceFile, type Server } from '../common/server';
import { positionParams, registerTargetCommand } from '../common/target';
import type { Announcement, Question, ToPage } from './bridge';
import { ExploredCall } from './explored-call';
import { pageFor, pageOptions } from './page';

/** There is one explorer, which the command turns to another call. */
export function registerExplorer(server: Server, context: ExtensionContext): Disposable[] {
  let panel: Panel | undefined;
  const command = registerTargetCommand(COMMANDS.explore, async ({ document, ranges }) => {
    const params = { ...positionParams(document, ranges[0].start), enclosing: true };
    const overview = await withProgress('Expanding the macro', server.request('macroInsight/explorer/open', params));
    if (!overview) return inform(NO_CALL);
    const { line, character } = overview.range.start;
    const call = new ExploredCall(server, context.workspaceState, document, new Position(line, character));
    if (panel) panel.turnTo(call);
    else panel = new Panel(server, context.extensionUri, call, () => (panel = undefined));
  });
  return [command, new Disposable(() => panel?.close())];
}

class Panel {
  private readonly view: WebviewPanel;

  constructor(
    server: Server,
    extension: Uri,
    private call: ExploredCall,
    onClosed: () => void,
  ) {
    const options = { ...pageOptions(extension), retainContextWhenHidden: true };
    const view = (this.view = window.createWebviewPanel('macroInsight.explorer', '', ViewColumn.Beside, options));
    view.iconPath = Uri.joinPath(extension, 'client/media/icon.png');
    view.title = call.title;
    view.webview.html = pageFor(view.webview, extension);

    // A hidden explorer does no work while the user types. It catches up when it is shown.
    let isStale = false;
    const catchUp = (): void => {
      if (!isStale || !view.visible) return;
      isStale = false;
      this.announce('changed');
    };
    const refresh = new Debouncer(() => {
      isStale = true;
      catchUp();
    });
    const subscriptions = Disposable.from(
      refresh,
      view.onDidChangeViewState(catchUp),
      view.webview.onDidReceiveMessage((question: Question) => this.answer(question)),
      server.onDidChangeProject(() => refresh.schedule()),
      // Any source file may be a header with one of the definitions.
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && isSourceFile(document)) refresh.schedule();
      }),
      workspace.onDidCloseTextDocument((document) => {
        if (document === this.call.document && document.isClosed) this.close();
        else if (isSourceFile(document)) refresh.schedule();
      }),
    );
    view.onDidDispose(() => {
      subscriptions.dispose();
      this.call.dispose();
      // It fails only if the server has stopped, and so has nothing to forget.
      server.request('macroInsight/explorer/close', {}).catch(() => {});
      onClosed();
    });
  }

  turnTo(call: ExploredCall): void {
    this.call.dispose();
    this.call = call;
    this.view.title = call.title;
    this.view.reveal();
    this.announce('retargeted');
  }

  close(): void {
    this.view.dispose();
  }

  private announce(announcement: Announcement): void {
    void this.view.webview.postMessage({ announcement } satisfies ToPage);
  }

  private async answer({ id, method, argument }: Question): Promise<void> {
    const { webview } = this.view;
    let reply: ToPage;
    try {
      reply = { id, result: await this.call[method](argument as never) };
      if (method === 'open') this.view.title = this.call.title;
    } catch (error) {
      reply = { id, error: (error as Error).message };
    }
    void webview.postMessage(reply);
  }
}
