/** `#` doubles a backslash only inside a literal. */
import { excerpt } from '../../preprocessor/lexing/spelling';
import type { Note } from './note';
import type { Operand } from './operands';
import type { Scene } from './scene';

export function stringifiedBackslash(scene: Scene, operands: readonly Operand[]): Note[] {
  return operands.flatMap(({ operator, tokens, product }) => {
    if (operator !== '#') return [];
    for (let index = 0; index < tokens.length; index++) {
      if (tokens[index].text !== '\\' || !scene.isUsers(tokens[index])) continue;
      const next = tokens.at(index + 1);
      // Two of them are the escape for one, as the writer meant.
      if (next?.text === '\\' && !next.spaceBefore) {
        index++;
        continue;
      }
      const outcome = next
        ? `\\${next.spaceBefore ? ' ' : next.text[0]} in ${excerpt(product.text)} is an escape`
        : 'the last one is dropped';
      const message = `# does not double a backslash that stands outside a literal, so ${outcome}. Write \\\\ for a backslash, or pass a string.`;
      return [{ code: 'stringified-backslash', message }];
    }
    return [];
  });
}
