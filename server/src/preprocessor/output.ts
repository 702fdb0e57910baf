import type { Dialect } from './dialect';
import { wouldFuse } from './spelling';
import { type Token, TokenFlag, TokenKind } from './token';

const PIECES_PER_CHUNK = 2048;
const EXTENDED_CHARACTER = /[^\0-\x7f]/u;

/** Collects preprocessed text, a line for each line of the source, with a space wherever tokens would else join. */
export class Output {
  private readonly chunks: string[] = [];
  private pieces: string[] = [];
  /** The white space that the next token is owed, as a token's flags. */
  private owed: number = TokenFlag.None;
  private isEmpty = true;
  /** The last token, if it could join the next. */
  private last: Token | undefined = undefined;

  constructor(private readonly dialect: Dialect) {}

  /** The white space before a token of the source stays, whatever that token expands to. */
  space(flags: number): void {
    this.owed |= flags & (TokenFlag.SpaceBefore | TokenFlag.LineStart);
  }

  token(token: Token): void {
    const { last } = this;
    if (token.spaceBefore || (this.owed === TokenFlag.None && last && wouldFuse(last, token, this.dialect))) {
      this.owed |= TokenFlag.SpaceBefore;
    }
    this.write(token.kind === TokenKind.Identifier ? this.spellName(token) : token.text);
    this.last = token;
  }

  /** Code as it stands in the source. It neither starts nor ends in a way that could join a neighbour. */
  plain(text: string, flags: number): void {
    this.space(flags);
    this.write(text);
    this.last = undefined;
  }

  line(text: string): void {
    this.plain(text, TokenFlag.LineStart);
    this.owed = TokenFlag.LineStart;
  }

  finish(): string[] {
    if (!this.isEmpty) this.pieces.push('\n');
    return [...this.chunks, this.pieces.join('')];
  }

  private write(text: string): void {
    const { pieces, owed } = this;
    if (owed !== TokenFlag.None && !this.isEmpty) pieces.push(owed & TokenFlag.LineStart ? '\n' : ' ');
    this.owed = TokenFlag.None;
    this.isEmpty = false;
    if (pieces.push(text) < PIECES_PER_CHUNK) return;
    this.chunks.push(pieces.join(''));
    this.pieces = [];
  }

  /** However a name was written, GCC prints it with `\U` and Clang in UTF-8. */
  private spellName({ name }: Token): string {
    if (this.dialect.clang || !EXTENDED_CHARACTER.test(name)) return name;
    const escape = (character: string): string => `\\U${character.codePointAt(0)?.toString(16).padStart(8, '0')}`;
    return name.replace(new RegExp(EXTENDED_CHARACTER, 'gu'), escape);
  }
}
