/** Where a result's statements and blocks start their lines. */
import { TokenKind, type Tokens } from '../../preprocessor/lexing/token';

/** Which opening braces stand on a line of their own. */
export interface BraceStyle {
  readonly ofFunctions: boolean;
  /** Those of `if`, `for` and their like. */
  readonly ofStatements: boolean;
  readonly ofTypes: boolean;
}

export const ATTACHED_BRACES: BraceStyle = { ofFunctions: false, ofStatements: false, ofTypes: false };

const FOLLOWS_BLOCK = /^(?:[;,).]|else|catch)$/;
const ACCESS_LABEL = /^(?:public|protected|private)$/;
const TAG_WORD = /^(?:struct|union|enum|class)$/;
const CONTROL_WORD = /^(?:if|else|for|while|do|switch|try|catch)$/;
const BEFORE_BODY = /^(?:\)|const|override|noexcept)$/;

interface Block {
  readonly kind: keyof BraceStyle | 'expression';
  readonly endsDo: boolean;
}

/** The indexes of the tokens that start a line, each with its depth. */
export function findBreaks(tokens: Tokens, braces: BraceStyle): Map<number, number> {
  const { blockBraces, statementEnds } = findStatements(tokens);
  const breaks = new Map<number, number>();
  const open: Block[] = [];
  let lineStart = 0;
  const breakAt = (index: number, depth = open.length): void => {
    breaks.set((lineStart = index), depth);
  };
  tokens.forEach(({ text }, i) => {
    const previous = tokens[i - 1]?.text ?? '';
    const next = tokens[i + 1]?.text ?? '';
    if (statementEnds.has(i) && next !== ';') breakAt(i + 1);
    if (text === ':' && ACCESS_LABEL.test(previous)) breakAt(i + 1);
    if (next === ':' && ACCESS_LABEL.test(text)) breakAt(i, Math.max(0, open.length - 1));
    if (text === ')' && i === lineStart + 3 && tokens[lineStart].text === '_Pragma' && next !== ';') breakAt(i + 1);
    if (!blockBraces.has(i)) {
      const endsEmptyBody = text === '}' && previous === '{' && BEFORE_BODY.test(tokens[i - 2]?.text ?? '');
      if (endsEmptyBody && tokens[i + 1]?.kind === TokenKind.Identifier && next !== 'else') breakAt(i + 1);
    } else if (text === '{') {
      const kind = kindOfBlock(tokens.slice(lineStart, i));
      if (kind !== 'expression' && braces[kind]) breakAt(i);
      breakAt(i + 1, open.push({ kind, endsDo: previous === 'do' }));
    } else {
      const { kind, endsDo } = open.pop() as Block;
      breakAt(i);
      const startsBranch = braces.ofStatements && (next === 'else' || next === 'catch');
      if (startsBranch || !(endsDo || kind === 'ofTypes' || FOLLOWS_BLOCK.test(next) || isCalled(kind, next)))
        breakAt(i + 1);
    }
  });
  return breaks;
}

/** A lambda that is called at once. */
function isCalled(kind: Block['kind'], next: string): boolean {
  return next === '(' && kind === 'expression';
}

/** `head` is what stands on the line before the brace. */
function kindOfBlock(head: Tokens): Block['kind'] {
  const texts = head.map(({ text }) => text);
  const last = texts.at(-1) ?? '';
  const isTagged = texts.some((text) => TAG_WORD.test(text));
  if (isTagged && !BEFORE_BODY.test(last) && !texts.includes('=') && last !== '(') return 'ofTypes';
  const depth = texts.reduce((sum, text) => sum + Number(text === '(') - Number(text === ')'), 0);
  if (depth > 0) return 'expression';
  if (head.length === 0 || texts.some((text) => CONTROL_WORD.test(text))) return 'ofStatements';
  return texts.includes('=') || texts[0] === '[' ? 'expression' : 'ofFunctions';
}

/** A pair of braces is a block if it holds statements; an initializer's stay on the line. */
function findStatements(tokens: Tokens): { blockBraces: Set<number>; statementEnds: Set<number> } {
  const blockBraces = new Set<number>();
  const statementEnds = new Set<number>();
  const scopes = [{ brace: -1, parentheses: 0 }];
  tokens.forEach(({ text }, i) => {
    const scope = scopes[scopes.length - 1];
    if (text === '(') scope.parentheses++;
    else if (text === ')') scope.parentheses = Math.max(0, scope.parentheses - 1);
    else if (text === '{') scopes.push({ brace: i, parentheses: 0 });
    else if (text === ';' && scope.parentheses === 0) {
      statementEnds.add(i);
      blockBraces.add(scope.brace);
    } else if (text === '}' && scopes.length > 1) {
      scopes.pop();
      if (blockBraces.has(scope.brace)) blockBraces.add(i).add(scopes[scopes.length - 1].brace);
    }
  });
  return { blockBraces, statementEnds };
}
