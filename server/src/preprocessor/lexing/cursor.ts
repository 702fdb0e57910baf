import { afterSplice, Char, isBlank, isLineEnd, trigraphAt } from './characters';
import type { Dialect } from './dialect';
import { TokenFlag } from './token';

const LINE_COMMENT_RUN = /[^\n\r\\?]*/y;
/** A splice may stand between the `*` and the `/`. */
const LIKELY_COMMENT_END = /\*[/\\?]/g;
/** Blank lines, indentation and whole lines of simple comments. */
const SPACE_AFTER_LINE_END = /[ \t\n]*(?:\/\/[^\n\r\\?]*\n[ \t\n]*){0,64}/y;

/** Reads logical characters, so that its users never see a line splice or a trigraph, and steps over comments. */
export class Cursor {
  /** The start of a block comment that was never closed, once it has been passed. */
  openComment: number | undefined = undefined;
  /** The flags that the white space since the last token has earned. */
  flags: number = TokenFlag.None;
  /** Whether a splice or a trigraph was taken since this was last cleared. */
  protected spliced = false;
  /** The offset after the character that `peek` returned. */
  private afterPeeked = 0;

  constructor(
    readonly text: string,
    readonly dialect: Dialect,
    public offset: number,
    readonly limit: number,
  ) {}

  peek(): number {
    if (this.offset >= this.limit) return Char.End;
    const code = this.text.charCodeAt(this.offset);
    if (code === Char.Backslash || code === Char.Question) return this.peekThroughSplices();
    this.afterPeeked = this.offset + 1;
    return code;
  }

  /** Moves past the character that `peek` returned. */
  take(): void {
    if (this.afterPeeked !== this.offset + 1) this.spliced = true;
    this.offset = this.afterPeeked;
  }

  takeIf(code: number): boolean {
    if (this.peek() !== code) return false;
    this.take();
    return true;
  }

  /** The character `distance` after the next one. */
  peekAhead(distance: number): number {
    const { offset } = this;
    for (let i = 0; i < distance && this.peek() !== Char.End; i++) this.offset = this.afterPeeked;
    const code = this.peek();
    this.offset = offset;
    return code;
  }

  /** Steps over white space and comments, and returns the character after them. */
  skipSpace(acrossLines: boolean): number {
    for (;;) {
      const code = this.peek();
      if (code > Char.Slash) return code;
      if (isBlank(code)) {
        this.offset = this.afterPeeked;
      } else if (acrossLines && isLineEnd(code)) {
        this.offset = this.afterPeeked;
        this.skipRun(SPACE_AFTER_LINE_END);
        this.flags |= TokenFlag.LineStart;
      } else if (code !== Char.Slash || !this.skipComment()) {
        return this.peek();
      }
      this.flags |= TokenFlag.SpaceBefore;
    }
  }

  /** Moves past the splices before the next character, so that a token starts on a character of its own. */
  skipSplices(): void {
    const { offset, text } = this;
    if (this.peek() === Char.End || this.afterPeeked === offset + 1) return;
    const last = this.afterPeeked - 1;
    const isTrigraph = this.dialect.trigraphs && last - 2 >= offset && trigraphAt(text, last - 2) !== undefined;
    this.offset = isTrigraph ? last - 2 : last;
  }

  /** At a `/`: steps over the comment that it starts, if it starts one. */
  skipComment(): boolean {
    const second = this.peekAhead(1);
    if (second === Char.Star) this.skipBlockComment();
    else if (second === Char.Slash && this.dialect.lineComments) this.skipRestOfLine();
    else return false;
    return true;
  }

  /** `run` is a sticky pattern that may match nothing. */
  skipRun(run: RegExp): void {
    run.lastIndex = this.offset;
    run.test(this.text);
    this.offset = Math.min(run.lastIndex, this.limit);
  }

  protected skipRestOfLine(): void {
    for (;;) {
      this.skipRun(LINE_COMMENT_RUN);
      const code = this.peek();
      if (code === Char.End || isLineEnd(code)) return;
      this.take();
    }
  }

  private skipBlockComment(): void {
    const start = this.offset;
    this.takeIf(Char.Slash);
    this.takeIf(Char.Star);
    for (;;) {
      LIKELY_COMMENT_END.lastIndex = this.offset;
      const star = LIKELY_COMMENT_END.test(this.text) ? LIKELY_COMMENT_END.lastIndex - 2 : this.limit;
      if (star >= this.limit) {
        this.offset = this.limit;
        this.openComment = start;
        return;
      }
      this.offset = star + 1;
      if (this.takeIf(Char.Slash)) return;
    }
  }

  private peekThroughSplices(): number {
    let at = this.offset;
    while (at < this.limit) {
      const trigraph = this.dialect.trigraphs ? trigraphAt(this.text, at) : undefined;
      const code = trigraph === undefined ? this.text.charCodeAt(at) : trigraph.charCodeAt(0);
      this.afterPeeked = at + (trigraph === undefined ? 1 : 3);
      at = code === Char.Backslash ? afterSplice(this.text, this.afterPeeked) : -1;
      if (at < 0) return code;
    }
    return Char.End;
  }
}
