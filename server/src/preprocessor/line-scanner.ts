import { afterLineEnd, Char, isLineEnd } from './characters';
import type { Dialect } from './dialect';
import { detach, Directive, type Landmark, namesFile } from './directive';
import { Lexer } from './lexer';
import type { SourceFile } from './source-file';
import { isHash, TokenKind } from './token';

const LANDMARK_SPACING = 1024;
const PLAIN = String.raw`[^\n\r\\/"'?]*`;
const PLAIN_COMMENT = String.raw`/\*[^*]*(?:\*(?![/\\?])[^*]*){0,200}\*/`;
const PLAIN_LITERAL = String.raw`(?<!R)"[^\n\r\\"?]*"|(?<=[ (,=])'[^\n\r\\'?]'`;
const PLAIN_CODE = String.raw`[^\s\0#%\\/"'?]${PLAIN}(?:(?:${PLAIN_COMMENT}|${PLAIN_LITERAL}|/(?![/*])|\?(?!\?))${PLAIN}){0,16}`;
const PLAIN_LINE_COMMENT = String.raw`(?://(?:[^\n\r]*[^\s\0\\/])?)?`;
const plainLines = (lineComment: string): RegExp =>
  new RegExp(String.raw`(?:[ \t]*(?:${PLAIN_COMMENT}[ \t]*)?(?:${PLAIN_CODE})?${lineComment}\r?\n){1,32}`, 'y');
/** Lines of code with no directive, splice, trigraph, escape or raw string: most of any file. */
const PLAIN_LINES = plainLines(PLAIN_LINE_COMMENT);
const PLAIN_C89_LINES = plainLines('');
/** The rest of a line up to what could start a comment, a literal or a trigraph, through the splices that stand between tokens. */
const PLAIN_RUN = /[^\n\r\\/"'?]*(?:(?<=[ \t])\\\r?\n[^\n\r\\/"'?]*){0,64}/y;
const PLAIN_HEAD =
  /[ \t]*#[ \t]*(?:(define|undef|ifdef|ifndef)[ \t]+([A-Za-z_]\w*)(?=[ \t\r\n(])|(if|endif|else|elif)(?=[ \t\r\n(])|(include)[ \t]*(<[\w./+-]+>))/y;
const NAMING_KEYWORDS = new Set(['define', 'undef', 'ifdef', 'ifndef', 'elifdef', 'elifndef']);
const ENDS_A_WORD = /[ \t()[\]{},;=]/;

/** Finds a file's directives a line at a time, lexing only around comments and literals. */
export class LineScanner {
  readonly found: Landmark[] = [];
  readonly lexer: Lexer;
  private lastLandmark: number;

  /** `start` must be the start of a logical line, or the end of a directive. */
  constructor(
    private readonly file: SourceFile,
    private readonly dialect: Dialect,
    start: number,
  ) {
    this.lexer = new Lexer(file.text, dialect, start);
    this.lastLandmark = start;
  }

  /** Scans to the first logical line that starts at or after `stop`, and returns its offset. */
  scanTo(stop: number): number {
    const { lexer } = this;
    const { text } = lexer;
    const plain = this.dialect.lineComments ? PLAIN_LINES : PLAIN_C89_LINES;
    while (lexer.offset < stop) {
      const start = lexer.offset;
      if (start - this.lastLandmark >= LANDMARK_SPACING) this.add({ start, end: start, balance: undefined });
      plain.lastIndex = start;
      if (plain.test(text) && plain.lastIndex <= stop) lexer.offset = plain.lastIndex;
      else this.scanLine(start);
    }
    return lexer.offset;
  }

  private add(landmark: Landmark): void {
    this.found.push(landmark);
    this.lastLandmark = landmark.end;
  }

  private scanLine(start: number): void {
    const { lexer } = this;
    const directive = this.readPlainHead(start) ?? this.readHead(start);
    const ended = this.skipToLineEnd();
    if (ended) lexer.skipSplices();
    else lexer.offset = lexer.limit;
    if (directive) {
      directive.end = lexer.offset;
      this.add(directive);
    }
    if (ended) lexer.offset = afterLineEnd(lexer.text, lexer.offset);
  }

  private readPlainHead(start: number): Directive | undefined {
    PLAIN_HEAD.lastIndex = start;
    const head = PLAIN_HEAD.exec(this.lexer.text);
    if (!head) return undefined;
    this.lexer.offset = PLAIN_HEAD.lastIndex;
    const directive = this.directive(start, head[1] ?? head[3] ?? head[4], head[2] ?? '');
    if (head[5] && !this.file.edited) directive.plainHeader = head[5];
    return directive;
  }

  private readHead(start: number): Directive | undefined {
    const { lexer } = this;
    const first = lexer.skipSpace(false);
    if ((first !== Char.Hash && first !== Char.Percent) || !isHash(lexer.next())) return undefined;
    const word = this.atLineEnd() ? undefined : lexer.next();
    const keyword = word?.kind === TokenKind.Number ? 'line' : (word?.text ?? '');
    if (this.atLineEnd()) return this.directive(start, keyword, '');
    if (namesFile(keyword)) lexer.nextHeaderName();
    const name = NAMING_KEYWORDS.has(keyword) ? lexer.next() : undefined;
    return this.directive(start, keyword, name?.kind === TokenKind.Identifier ? name.name : '');
  }

  private directive(start: number, keyword: string, name: string): Directive {
    return new Directive(this.file, this.dialect, start, start, keyword, this.file.edited ? detach(name) : name);
  }

  private atLineEnd(): boolean {
    const code = this.lexer.skipSpace(false);
    return code === Char.End || isLineEnd(code);
  }

  /** Stops before the end of the logical line. False if the text ends first. */
  private skipToLineEnd(): boolean {
    const { lexer } = this;
    for (;;) {
      const boundary = lexer.offset;
      lexer.skipRun(PLAIN_RUN);
      const stop = lexer.offset;
      const code = lexer.peek();
      if (code === Char.End) return false;
      if (isLineEnd(code)) return true;
      if (code === Char.Slash && lexer.skipComment()) continue;
      // What this character means depends on the token that it may be part of: R"…", 1'000, a spliced name.
      let wordStart = stop;
      while (wordStart > boundary && !ENDS_A_WORD.test(lexer.text[wordStart - 1])) wordStart--;
      lexer.offset = wordStart;
      while (lexer.offset <= stop && !this.atLineEnd()) lexer.skipToken();
    }
  }
}
