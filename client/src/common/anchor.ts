import { type Disposable, type Position, type TextDocument, workspace } from 'vscode';

/** A place in a document that moves with the text around it. */
export class Anchor implements Disposable {
  private offset: number;
  private wasDeleted = false;
  private readonly subscription: Disposable;

  constructor(
    private readonly document: TextDocument,
    position: Position,
  ) {
    this.offset = document.offsetAt(position);
    this.subscription = workspace.onDidChangeTextDocument((event) => {
      if (event.document !== document) return;
      for (const { rangeOffset, rangeLength, text } of event.contentChanges) {
        const isAbove = rangeOffset + rangeLength <= this.offset;
        // What was deleted here and comes back, by typing or by undo, must not push the anchor past itself.
        if (isAbove && !(this.wasDeleted && rangeOffset === this.offset)) this.offset += text.length - rangeLength;
        if (isAbove || rangeOffset > this.offset) continue;
        this.offset = rangeOffset;
        this.wasDeleted = true;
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
