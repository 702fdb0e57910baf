/** A name stays because its macro was being expanded. */
import { isParameterOf, placeIn } from '../calls/passage';
import type { Note } from './note';
import type { Scene } from './scene';

export function selfReference(scene: Scene, called: string): Note[] {
  const { passage, code } = scene;
  const place = placeIn(passage);
  return code.tokens
    .filter((token) => token.painted && (scene.isUsers(token) || token.text === called))
    .filter((token) => place.macroFor(token)?.directive && !isParameterOf(passage.definition, token))
    .map(({ text }) => ({
      code: 'self-reference',
      message: `${text} stays as it is, because it came up while ${text} was being expanded. A macro never calls itself, so this names a function or a variable.`,
    }));
}
