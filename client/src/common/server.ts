/** Starts the language server and sends it typed requests. This folder holds what all the client's features share. */
import { type CancellationToken, type Disposable, EventEmitter, type TextDocument, languages, workspace } from 'vscode';
import { DidChangeConfigurationNotification, LanguageClient, State, TransportKind } from 'vscode-languageclient/node';
import { COMMANDS, type DocumentParams, PROJECT_CHANGED, type Requests } from '../../../server/src/protocol';
import { onDidChangeSettings, supplySettings } from './settings';

export const SOURCE_FILES = ['c', 'cpp', 'cuda-cpp', 'objective-c', 'objective-cpp'].flatMap((language) =>
  ['file', 'untitled'].map((scheme) => ({ language, scheme })),
);

export function isSourceFile(document: TextDocument): boolean {
  return languages.match(SOURCE_FILES, document) > 0;
}

export function identify(document: TextDocument): DocumentParams {
  return { textDocument: { uri: document.uri.toString() } };
}

/** The language server's process, and typed access to its custom requests. */
export class Server {
  private readonly client: LanguageClient;
  private readonly projectChanged = new EventEmitter<void>();
  private readonly subscriptions: Disposable[];

  /** Answers may have changed for a reason other than an edit. */
  readonly onDidChangeProject = this.projectChanged.event;

  /** `initializationOptions` is called at each start, also after a crash. */
  constructor(module: string, initializationOptions: () => object) {
    this.client = new LanguageClient(
      'macroInsight',
      'Macro Insight',
      { module, transport: TransportKind.ipc },
      {
        documentSelector: SOURCE_FILES,
        initializationOptions,
        markdown: { isTrusted: { enabledCommands: Object.values(COMMANDS) } },
        // A server that dies is restarted, unless it does so this often within three minutes.
        connectionOptions: { maxRestartCount: 5 },
        middleware: { workspace: { configuration: supplySettings } },
      },
    );
    this.subscriptions = [
      this.projectChanged,
      this.client.onNotification(PROJECT_CHANGED, () => this.projectChanged.fire()),
      this.client.onDidChangeState(({ newState }) => {
        if (newState === State.Running) this.projectChanged.fire();
      }),
      workspace.onDidGrantWorkspaceTrust(() => this.announceSettings()),
      onDidChangeSettings(() => this.announceSettings()),
    ];
  }

  start(): Promise<void> {
    return this.client.start();
  }

  async stop(): Promise<void> {
    for (const subscription of this.subscriptions) subscription.dispose();
    if (this.client.isRunning()) await this.client.stop();
  }

  request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method][0],
    cancellation?: CancellationToken,
  ): Promise<Requests[Method][1]> {
    return cancellation
      ? this.client.sendRequest(method, params, cancellation)
      : this.client.sendRequest(method, params);
  }

  private announceSettings(): void {
    if (!this.client.isRunning()) return; // It asks for them when it starts.
    void this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
  }
}
