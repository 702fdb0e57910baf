import type { Connection, Range, TextDocumentItem } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import type { Span } from '../../insight/subject/span';
import type { Language } from '../../preprocessor/compilation/build';
import type { SourceText } from '../../preprocessor/lexing/source-text';
import type { Document, Workspace } from '../../project/workspace';

export interface OpenDocument {
  readonly uri: string;
  readonly languageId: string;
  readonly document: Document;
  version: number;
}

export interface DocumentEvent {
  readonly kind: 'opened' | 'edited' | 'closed';
  readonly open: OpenDocument;
}

const LANGUAGES: Readonly<Record<string, Language>> = {
  c: 'c',
  cpp: 'c++',
  cuda: 'cuda',
  'cuda-cpp': 'cuda',
  'objective-c': 'objective-c',
  'objective-cpp': 'objective-c++',
};

/** Keeps the workspace's buffers in step with the editor's. */
export class Documents {
  private readonly byUri = new Map<string, OpenDocument>();
  private readonly listeners: ((event: DocumentEvent) => void)[] = [];

  constructor(
    connection: Connection,
    private readonly workspace: Workspace,
    /** Where a document that is no file counts as being. */
    private readonly homeOfUntitled: () => string,
  ) {
    connection.onDidOpenTextDocument(({ textDocument }) => this.open(textDocument));
    connection.onDidCloseTextDocument(({ textDocument }) => this.close(textDocument.uri));
    connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
      const open = this.byUri.get(textDocument.uri);
      if (!open) return;
      for (const change of contentChanges) {
        const span = 'range' in change && change.range ? spanOf(open.document.file, change.range) : undefined;
        workspace.edit(open.document, span ? { ...span, newText: change.text } : change.text);
      }
      open.version = textDocument.version;
      this.announce({ kind: 'edited', open });
    });
  }

  get(uri: string): OpenDocument | undefined {
    return this.byUri.get(uri);
  }

  all(): OpenDocument[] {
    return [...this.byUri.values()];
  }

  /** An open file keeps the address that the editor knows it by. */
  uriOf(path: string): string {
    return this.all().find(({ document }) => document.file.path === path)?.uri ?? URI.file(path).toString();
  }

  listen(listener: (event: DocumentEvent) => void): void {
    this.listeners.push(listener);
  }

  private open({ uri, languageId, version, text }: TextDocumentItem): void {
    this.close(uri);
    const { paths } = this.workspace.host;
    const { scheme, fsPath, path } = URI.parse(uri);
    // A buffer for a file that is yet to be saved has that file's path.
    const named = scheme === 'file' || (scheme === 'untitled' && paths.isAbsolute(path));
    const name = scheme === 'untitled' ? path : `${scheme}-${path}`;
    const place = named ? fsPath : paths.join(this.homeOfUntitled(), name.replace(/[\\/]/g, '-'));
    this.workspace.pollDisk();
    const document = this.workspace.open(place, text, LANGUAGES[languageId], !named);
    const open = { uri, languageId, version, document };
    this.byUri.set(uri, open);
    this.announce({ kind: 'opened', open });
  }

  private close(uri: string): void {
    const open = this.byUri.get(uri);
    if (!open) return;
    this.byUri.delete(uri);
    this.workspace.close(open.document);
    this.announce({ kind: 'closed', open });
  }

  private announce(event: DocumentEvent): void {
    for (const listener of this.listeners) listener(event);
  }
}

export function spanOf(file: SourceText, range: Range): Span {
  const [start, end] = [file.offsetAt(range.start), file.offsetAt(range.end)];
  return { start: Math.min(start, end), end: Math.max(start, end) };
}

export function rangeOf(file: SourceText, { start, end }: Span): Range {
  return { start: file.positionAt(start), end: file.positionAt(end) };
}
