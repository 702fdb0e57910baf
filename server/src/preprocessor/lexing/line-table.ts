import { countWhile } from '../work/sorted';

/** As in the Language Server Protocol: both count from 0, and a character is a UTF-16 code unit. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

const LINE_END = /\r\n?|\n/g;

/**
 * Where the lines of a text start. The protocol's library has such a table, but it fills it a character at a time,
 * which a server that has just started pays for with a tenth of its first hover.
 */
export class LineTable {
  private starts: number[];

  constructor(private text: string) {
    this.starts = [0].concat(lineStartsIn(text, 0, text.length));
  }

  positionAt(offset: number): Position {
    const within = Math.max(0, Math.min(offset, this.text.length));
    const line = countWhile(this.starts, (start) => start <= within) - 1;
    return { line, character: this.beforeLineEnd(within, line) - this.starts[line] };
  }

  /** A position past the end of its line means that end. */
  offsetAt({ line, character }: Position): number {
    const { starts, text } = this;
    if (line >= starts.length) return text.length;
    if (line < 0) return 0;
    return this.beforeLineEnd(Math.min(starts[line] + Math.max(0, character), starts[line + 1] ?? text.length), line);
  }

  /** `text` has other characters in place of the span from `start` to `end`. */
  update(text: string, start: number, end: number): void {
    const { starts } = this;
    const shift = text.length - this.text.length;
    this.text = text;
    // The starts at both edges count as changed, as an edit can part a CR from its LF, or join the two.
    const from = Math.max(
      1,
      countWhile(starts, (offset) => offset < start),
    );
    const to = countWhile(starts, (offset) => offset <= end);
    if (shift !== 0) for (let line = to; line < starts.length; line++) starts[line] += shift;
    const found = lineStartsIn(text, start, end + shift);
    if (found.length === to - from) found.forEach((offset, index) => (starts[from + index] = offset));
    else this.starts = starts.slice(0, from).concat(found, starts.slice(to));
  }

  private beforeLineEnd(offset: number, line: number): number {
    while (offset > this.starts[line] && '\r\n'.includes(this.text[offset - 1])) offset--;
    return offset;
  }
}

/** Those from `first` to `last`, both included, but for the start of the text. */
function lineStartsIn(text: string, first: number, last: number): number[] {
  const starts: number[] = [];
  LINE_END.lastIndex = Math.max(0, first - 1);
  while (LINE_END.test(text) && LINE_END.lastIndex <= last) starts.push(LINE_END.lastIndex);
  return starts;
}
