import { type Position, TextDocument } from 'vscode-languageserver-textdocument';

/** What a token's offsets count from. A directive is one, so that its tokens outlive edits above it. */
export interface Anchor {
  readonly file: SourceText;
  readonly start: number;
}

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

/** The characters of a file, with its table of lines. */
export class SourceText implements Anchor {
  readonly start = 0;
  readonly file: SourceText = this;
  edited = false;
  private document: TextDocument;

  constructor(
    readonly path: string,
    public text: string,
    /** When it was last saved, for `__TIMESTAMP__`. */
    public modified: Date | undefined = undefined,
  ) {
    this.document = TextDocument.create(path, '', 0, text);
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

  protected apply({ start, end, newText }: Edit): TextChange {
    const change = { start, end, length: newText.length, oldText: this.text };
    if (splitsOrJoinsLineEnd(this.text, { start, end, newText })) {
      this.document = TextDocument.create(this.path, '', 0, this.text.slice(0, start) + newText + this.text.slice(end));
    } else {
      const range = { start: this.positionAt(start), end: this.positionAt(end) };
      TextDocument.update(this.document, [{ range, text: newText }], 0);
    }
    this.text = this.document.getText();
    this.edited = true;
    return change;
  }
}

/** The one edit that turns `old` into `text`, less the start and the end that they share. */
export function editBetween(old: string, text: string): Edit {
  const shorter = Math.min(old.length, text.length);
  let start = 0;
  while (start < shorter && old.charCodeAt(start) === text.charCodeAt(start)) start++;
  let tail = 0;
  while (tail < shorter - start && old.charCodeAt(old.length - 1 - tail) === text.charCodeAt(text.length - 1 - tail))
    tail++;
  return { start, end: old.length - tail, newText: text.slice(start, text.length - tail) };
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
