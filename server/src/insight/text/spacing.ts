/** A result's spaces come from many definitions, as in `f( a , b)`. This evens them out, as a person would. */
import { type Token, TokenFlag, TokenKind, type Tokens } from '../../preprocessor/lexing/token';

const wordsOf = (list: string): ReadonlySet<string> => new Set(list.split(' '));

const CONTROL_WORDS = wordsOf('if for while switch catch');
/** Words that are no function's name, though a parenthesis may follow. */
const LEADING_WORDS = wordsOf('return else do case throw co_return co_yield co_await new delete and or not constexpr');
const CASTS = wordsOf('static_cast dynamic_cast const_cast reinterpret_cast');
const MEMBER_OPERATORS = wordsOf('. ->');

export function evenlySpaced(tokens: Tokens): Tokens {
  /** For each open parenthesis, whether it follows `if` or its like. */
  const heads: boolean[] = [];
  let afterHead = false;
  return tokens.map((token, i) => {
    const space = i > 0 ? (wantsSpace(tokens, i, afterHead) ?? token.spaceBefore) : token.spaceBefore;
    if (token.kind === TokenKind.OpenParen) heads.push(startsHead(tokens, i - 1));
    afterHead = token.kind === TokenKind.CloseParen && heads.pop() === true;
    if (space === token.spaceBefore) return token;
    return token.copy((token.flags & ~TokenFlag.KeepsSpace) ^ TokenFlag.SpaceBefore, token.origin);
  });
}

/** The `while` of a `do` has no body after it. */
function startsHead(tokens: Tokens, index: number): boolean {
  const word = tokens[index]?.text;
  return CONTROL_WORDS.has(word) && !(word === 'while' && tokens[index - 1]?.text === '}');
}

/** Nothing where styles differ, or where only a parser could tell. */
function wantsSpace(tokens: Tokens, index: number, afterHead: boolean): boolean | undefined {
  const previous = tokens[index - 1];
  const token = tokens[index];
  const left = previous.text;
  const right = token.text;
  if (afterHead) return true;
  if (left === '(' || left === '[' || left === '::') return false;
  if (right === ')' || right === ']' || right === ',' || right === ';') return false;
  if (left === ',' || left === ';') return true;
  if (previous.kind === TokenKind.String && token.kind === TokenKind.String) return true;
  if (right === '(') return spacesParenthesis(tokens, index);
  if (left === '}' && (right === 'else' || right === 'while' || right === 'catch')) return true;
  if (right === '{') return left === ')' || LEADING_WORDS.has(left) ? true : undefined;
  if (right === '<' && CASTS.has(left)) return false;
  if (left === '<' && opensTemplate(tokens, index - 1)) return false;
  if (MEMBER_OPERATORS.has(right) && endsOperand(previous) && !tokens.at(index + 1)?.spaceBefore) return false;
  return undefined;
}

function spacesParenthesis(tokens: Tokens, index: number): boolean | undefined {
  const previous = tokens[index - 1];
  if (CONTROL_WORDS.has(previous.text) || LEADING_WORDS.has(previous.text)) return true;
  if (previous.text === '>' && !previous.spaceBefore) return false;
  return previous.kind === TokenKind.Identifier && !holdsDeclarator(tokens, index) ? false : undefined;
}

/** As in `void (*handler)(int)`. */
function holdsDeclarator(tokens: Tokens, open: number): boolean {
  const mark = tokens.at(open + 1)?.text;
  if (mark !== '*' && mark !== '&' && mark !== '^') return false;
  const rest = tokens.slice(open + 2, open + 6).map(({ text }) => text);
  const close = rest.indexOf(')');
  return close >= 0 && /^[([]$/.test(rest[close + 1] ?? '');
}

/** A comparison has a space on both sides or on neither. */
function opensTemplate(tokens: Tokens, index: number): boolean {
  const name = index > 0 ? tokens[index - 1] : undefined;
  return name?.kind === TokenKind.Identifier && (!tokens[index].spaceBefore || CASTS.has(name.text));
}

function endsOperand({ kind, text }: Token): boolean {
  return text === ')' || text === ']' || (kind === TokenKind.Identifier && !LEADING_WORDS.has(text));
}
