import { type Position, TextDocument } from 'vscode-languageserver-textdocument';
import type { Dialect } from './dialect';
import { type DirectiveChange, DirectiveScan } from './directive-scan';
import type { Anchor } from './token';

/** Text in place of the span from `start` to `end`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly newText: string;
}

/** The span from `start` to `end` of `oldText` now holds `length` characters. */
export interface TextChange {
  readonly start: number;
  readonly end: number;
  readonly length: number;
  readonly oldText: string;
}

export interface FileChange {
  readonly file: SourceFile;
  readonly start: number;
  readonly directives: ReadonlyMap<DirectiveScan, DirectiveChange>;
}

/** How the preprocessor reaches files. Open buffers come before the disk. */
export interface Files {
  /** The one object for the regular file at `path`, a message if it cannot be read, or nothing if there is none. */
  open(path: string): SourceFile | { readonly failure: string } | undefined;
  /** Up to `limit` bytes of a file, for `#embed`; a message or nothing as for `open`. */
  bytes(path: string, limit: number): Uint8Array | { readonly failure: string } | undefined;
}

/** A file's text with its scans, shared by every translation unit that includes it. */
export class SourceFile implements Anchor {
  readonly start = 0;
  readonly file: SourceFile = this;
  edited = false;
  private readonly scans = new Map<string, DirectiveScan>();
  private document: TextDocument;

  constructor(
    readonly path: string,
    public text: string,
    /** When it was last saved, for `__TIMESTAMP__`. */
    public modified: Date | undefined = undefined,
  ) {
    this.document = TextDocument.create(path, '', 0, text);
  }

  scan(dialect: Dialect): DirectiveScan {
    let scan = this.scans.get(dialect.key);
    if (!scan) this.scans.set(dialect.key, (scan = new DirectiveScan(this, dialect)));
    return scan;
  }

  positionAt(offset: number): Position {
    return this.document.positionAt(offset);
  }

  offsetAt(position: Position): number {
    return this.document.offsetAt(position);
  }

  /** Counted from 1. */
  lineAt(offset: number): number {
    return this.positionAt(offset).line + 1;
  }

  edit({ start, end, newText }: Edit): FileChange {
    const change = { start, end, length: newText.length, oldText: this.text };
    if (splitsOrJoinsLineEnd(this.text, { start, end, newText })) {
      this.document = TextDocument.create(this.path, '', 0, this.text.slice(0, start) + newText + this.text.slice(end));
    } else {
      const range = { start: this.positionAt(start), end: this.positionAt(end) };
      TextDocument.update(this.document, [{ range, text: newText }], 0);
    }
    this.text = this.document.getText();
    this.edited = true;
    const directives = new Map([...this.scans.values()].map((scan) => [scan, scan.update(change)]));
    return { file: this, start, directives };
  }

  /** Takes a whole new text as an edit of the part that differs. */
  replace(text: string): FileChange | undefined {
    const old = this.text;
    if (text === old) return undefined;
    const shorter = Math.min(old.length, text.length);
    let start = 0;
    while (start < shorter && old.charCodeAt(start) === text.charCodeAt(start)) start++;
    let tail = 0;
    while (tail < shorter - start && old.charCodeAt(old.length - 1 - tail) === text.charCodeAt(text.length - 1 - tail))
      tail++;
    return this.edit({ start, end: old.length - tail, newText: text.slice(start, text.length - tail) });
  }
}

/** A position cannot point between CR and LF, so the line table cannot follow such an edit. */
function splitsOrJoinsLineEnd(text: string, { start, end, newText }: Edit): boolean {
  return text[start - 1] === '\r' || text[end - 1] === '\r' || newText.endsWith('\r');
}

/** The edits must be in order and must not overlap. */
export function applyEdits(text: string, edits: readonly Edit[], from = 0, to = text.length): string {
  let result = '';
  for (const edit of edits) {
    result += text.slice(from, edit.start) + edit.newText;
    from = edit.end;
  }
  return result + text.slice(from, to);
}
