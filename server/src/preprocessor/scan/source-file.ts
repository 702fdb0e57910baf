import type { Dialect } from '../lexing/dialect';
import { type Edit, editBetween, SourceText } from '../lexing/source-text';
import { type DirectiveChange, DirectiveScan } from './directive-scan';

export interface FileChange {
  readonly file: SourceFile;
  readonly start: number;
  readonly directives: ReadonlyMap<DirectiveScan, DirectiveChange>;
}

/** A text that keeps its scans in step with its edits. Every translation unit that includes the file shares it. */
export class SourceFile extends SourceText {
  private readonly scans = new Map<string, DirectiveScan>();

  scan(dialect: Dialect): DirectiveScan {
    let scan = this.scans.get(dialect.key);
    if (!scan) this.scans.set(dialect.key, (scan = new DirectiveScan(this, dialect)));
    return scan;
  }

  edit(edit: Edit): FileChange {
    const change = this.apply(edit);
    const directives = new Map([...this.scans.values()].map((scan) => [scan, scan.update(change)]));
    return { file: this, start: edit.start, directives };
  }

  /** Takes a whole new text as an edit of the part that differs. */
  replace(text: string): FileChange | undefined {
    return text === this.text ? undefined : this.edit(editBetween(this.text, text));
  }
}
