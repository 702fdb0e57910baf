/** A parameter that appears only inside a string literal, where nothing is substituted. */
import { type Macro, macroOf } from '../../preprocessor/expansion/macro';
import { excerpt } from '../../preprocessor/lexing/spelling';
import { type Token, TokenKind } from '../../preprocessor/lexing/token';
import { Directive } from '../../preprocessor/scan/directive';
import { type Fix, type Note, replace } from './note';
import type { Scene } from './scene';

/** An escape or a conversion such as `%d`, which are passed over, or else a word. */
const PIECE = /\\.|%[-+#\d.*]*[a-zA-Z]+|#?([\w$]+)/gs;

export function parameterInString(scene: Scene): Note[] {
  return scene.code.tokens.flatMap((token) => {
    const { kind, anchor } = token;
    if (kind !== TokenKind.String || !(anchor instanceof Directive) || anchor.keyword !== 'define') return [];
    const macro = macroOf(anchor);
    const literal = macro.body.find((written) => written.isCopyOf(token));
    if (!literal || !scene.isUsers(token) || macro === scene.passage.definition) return [];
    const unused = macro.parameters.filter((name) => !macro.body.some(({ text }) => text === name));
    const open = literal.text.indexOf('"') + 1;
    const pieces = [...literal.text.slice(open).matchAll(PIECE)];
    const name = pieces.find(([, word]) => unused.includes(word))?.[1];
    if (!name) return [];
    const message = `The parameter ${name} is not replaced inside the string ${excerpt(literal.text)}. Write #${name} between two strings, which are then joined.`;
    return [{ code: 'parameter-in-string', message, fixes: split(macro, literal, unused) }];
  });
}

function split(macro: Macro, literal: Token, names: readonly string[]): Fix[] {
  const [, prefix, content] = /^(u8|[uUL]|)"(.*)"$/s.exec(literal.text) ?? [];
  if (content === undefined) return [];
  const pieces: string[] = [];
  let from = 0;
  const addUpTo = (end: number): void => {
    // The prefix has to stand on some piece, even an empty one.
    if (end > from || (prefix && pieces.length === 0)) pieces.push(`${prefix}"${content.slice(from, end)}"`);
  };
  for (const { 0: whole, 1: word, index } of content.matchAll(PIECE)) {
    if (!names.includes(word)) continue;
    addUpTo(index);
    pieces.push(`#${word}`);
    from = index + whole.length;
  }
  addUpTo(content.length);
  const first = pieces.find((piece) => piece.startsWith('#'));
  return [{ title: `Split the string in ${macro.name} around ${first}`, edits: [replace(literal, pieces.join(' '))] }];
}
