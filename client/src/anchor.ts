import { type Disposable, type Position, type TextDocument, workspace } from 'vscode';

/** A place in a document that moves with the text around it. */
export class Anchor implements Disposable {
  private offset: number;
  private readonly subscription: Disposable;

  constructor(
    private readonly document: TextDocument,
    position: Position,
  ) {
    this.offset = document.offsetAt(position);
    this.subscription = workspace.onDidChangeTextDocument((event) => {
      if (event.document !== document) return;
      for (const { rangeOffset, rangeLength, text } of event.contentChanges) {
        if (rangeOffset + rangeLength <= this.offset) this.offset += text.length - rangeLength;
        else this.offset = Math.min(this.offset, rangeOffset);
      }
    });
  }

  get position(): Position {
    return this.document.positionAt(this.offset);
  }

  dispose(): void {
    this.subscription.dispose();
  }
}
