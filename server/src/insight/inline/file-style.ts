/** How a file is laid out, by what most of its first lines of code do. */
import type { LayoutStyle } from '../text/layout';
import type { BraceStyle } from '../text/statement-breaks';

export interface FileStyle extends LayoutStyle {
  readonly lineEnd: string;
}

/** The first holds enough lines in most files. */
const SAMPLE_LENGTHS = [25_000, 100_000];
const SAMPLE_LINES = 500;
const LONGEST_LINE = 400;
const WIDTH = 100;
const COMMENT_OR_LITERAL = /\/\*[^]*?(?:\*\/|$)|\/\/.*|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?/g;
/** A line that is no directive and is not too long, without the blanks at its end. */
const CODE_LINE = new RegExp(
  String.raw`(?<![^\n])(?![^\S\n]*#)[^\n]{0,${LONGEST_LINE - 1}}\S(?=[^\S\n]*(?![^\n]))`,
  'g',
);
const STATEMENT_HEAD = /^(?:\} ?)?(?:if|else|for|while|do|switch|try|catch)\b/;
const TYPE_HEAD = /^(?:typedef |static |const )*(?:struct|union|enum|class)\b[^()=]*$/;
const FUNCTION_HEAD = /\)(?: (?:const|override|noexcept))*$/;
const LABEL = /^(?:case\b.*|\w+):/;

export function styleOf(text: string): FileStyle {
  const lines = firstCodeLinesOf(text);
  const openers: number[] = [];
  for (let i = 0; i < lines.length; i++) if (lines[i].endsWith('{')) openers.push(i);
  return {
    indent: indentOf(lines, openers),
    width: WIDTH,
    braces: bracesOf(lines, openers),
    keepsSpacing: isRoomy(lines.join('\n')),
    lineEnd: /\r\n?|\n/.exec(text)?.[0] ?? '\n',
  };
}

function firstCodeLinesOf(text: string): string[] {
  let lines: string[] = [];
  for (const length of SAMPLE_LENGTHS) {
    lines = codeLinesOf(text.slice(0, length));
    if (lines.length > SAMPLE_LINES || length >= text.length) break;
  }
  return lines.slice(0, SAMPLE_LINES);
}

/** Macros are often laid out otherwise than the code is, so directives do not count. */
function codeLinesOf(text: string): string[] {
  const code = text
    .replace(/\r\n?/g, '\n')
    .replace(/\\\n/g, '')
    .replace(COMMENT_OR_LITERAL, (found) => (found.startsWith('/') ? '' : '""'));
  return code.match(CODE_LINE) ?? [];
}

/** What a line after an opening brace adds to the line that holds the brace. */
function indentOf(lines: readonly string[], openers: readonly number[]): string {
  const leadOf = (line: string): string => line.slice(0, line.search(/\S/));
  const votes = new Map<string, number>();
  for (const i of openers) {
    const line = lines.at(i + 1) ?? '';
    const [outer, inner] = [leadOf(lines[i]), leadOf(line)];
    const added = inner.startsWith(outer) ? inner.slice(outer.length) : '';
    if (!LABEL.test(line.trim()) && /^(?:\t| {2,8})$/.test(added)) votes.set(added, (votes.get(added) ?? 0) + 1);
  }
  const [commonest] = [...votes].sort((a, b) => b[1] - a[1]).at(0) ?? [];
  return commonest ?? (lines.some((line) => line.startsWith('\t')) ? '\t' : '  ');
}

function bracesOf(lines: readonly string[], openers: readonly number[]): BraceStyle {
  const leads = new Map<keyof BraceStyle, number>();
  for (const i of openers) {
    const beforeBrace = lines[i].slice(0, -1).trim();
    const isAlone = beforeBrace === '';
    const head = (isAlone ? (lines[i - 1] ?? '').trim() : beforeBrace).replace(/\s+/g, ' ');
    const isOutermost = lines[i] === '{' || !/^\s/.test(lines[i]);
    const isFunction = FUNCTION_HEAD.test(head) && (isOutermost || !isAlone === head.includes('('));
    const kind = STATEMENT_HEAD.test(head)
      ? 'ofStatements'
      : TYPE_HEAD.test(head)
        ? 'ofTypes'
        : isFunction && 'ofFunctions';
    if (kind) leads.set(kind, (leads.get(kind) ?? 0) + (isAlone ? 1 : -1));
  }
  // A kind of brace that the file lacks follows the next kind.
  const isAlone = (...kinds: (keyof BraceStyle)[]): boolean =>
    (kinds.map((kind) => leads.get(kind)).find((lead) => lead !== undefined) ?? 0) > 0;
  return {
    ofFunctions: isAlone('ofFunctions', 'ofStatements', 'ofTypes'),
    ofStatements: isAlone('ofStatements', 'ofTypes', 'ofFunctions'),
    ofTypes: isAlone('ofTypes', 'ofStatements', 'ofFunctions'),
  };
}

/** Whether calls are written `f (x)` or `f( x )`. Such a project's macros are spaced in that way too. */
function isRoomy(code: string): boolean {
  const calls = code.match(/\b(?!(?:if|for|while|switch|return|catch)\b)[A-Za-z_]\w* ?\( ?(?=[\w"&])/g) ?? [];
  return calls.filter((call) => call.includes(' ')).length * 2 > calls.length;
}
