/** The whole translation unit as `cc -E -P` prints it. */
import type { Tokens } from '../preprocessor/call';
import { CodePass } from '../preprocessor/code-pass';
import type { Directive } from '../preprocessor/directive';
import { tokenize } from '../preprocessor/lexer';
import { destringize } from '../preprocessor/literals';
import { Place } from '../preprocessor/place';
import type { Problem } from '../preprocessor/problem';
import { needsSpace, spell } from '../preprocessor/spelling';
import type { Task } from '../preprocessor/task';
import { type Token, TokenFlag, TokenKind } from '../preprocessor/token';
import type { Unit } from '../preprocessor/unit';

export interface Preprocessed {
  readonly text: string;
  /** Each with a token that has a place in a file. */
  readonly problems: readonly Problem[];
}

/** The preprocessor acts on these itself, and passes on all others. */
const CONSUMED_PRAGMA =
  /^(?:once|push_macro|pop_macro|(?:GCC|clang) (?:system_header|poison|warning|error|dependency))\b/;

export function* preprocess(unit: Unit): Task<Preprocessed> {
  yield* unit.settle();
  return yield* unit.withAnswers(function* () {
    const printer = new Printer(unit);
    const problems: Problem[] = [...unit.problems];
    const pass = new CodePass(new Place(unit, unit.log[0]), 0, {
      onDirective: (directive, { active, inclusion }) => {
        if (active && !inclusion.silent) printer.directive(directive);
      },
    });
    yield* pass.each((expander) => {
      const root = expander.root as Token;
      for (const problem of expander.problems) problems.push({ ...problem, token: root });
      printer.code(expander.output, (root.flags & TokenFlag.LineStart) !== 0);
    });
    return { text: printer.finish(), problems };
  });
}

class Printer {
  private readonly lines: string[] = [];
  private line = '';
  private last: Token | undefined = undefined;

  constructor(private readonly unit: Unit) {}

  code(tokens: Tokens, startsLine: boolean): void {
    const { dialect } = this.unit;
    if (startsLine) this.endLine();
    for (let i = 0; i < tokens.length; i++) {
      const token = tokens[i];
      if (token.text === '_Pragma' && tokens.at(i + 2)?.kind === TokenKind.String) {
        this.pragma(tokenize(destringize(tokens[i + 2].text), dialect));
        i += 3;
        continue;
      }
      this.line += this.last && needsSpace(this.last, token, dialect) ? ` ${token.text}` : token.text;
      this.last = token;
    }
  }

  directive(directive: Directive): void {
    if (directive.keyword === 'pragma') this.pragma(directive.operands);
    else if (directive.keyword === 'ident') this.ownLine(`#ident ${spell(directive.operands, this.unit.dialect)}`);
  }

  finish(): string {
    this.endLine();
    return this.lines.map((line) => `${line}\n`).join('');
  }

  private pragma(tokens: Tokens): void {
    const text = spell(tokens, this.unit.dialect);
    if (!CONSUMED_PRAGMA.test(text)) this.ownLine(`#pragma ${text}`);
  }

  private ownLine(text: string): void {
    this.endLine();
    this.lines.push(text);
  }

  private endLine(): void {
    if (this.last) this.lines.push(this.line);
    this.line = '';
    this.last = undefined;
  }
}
