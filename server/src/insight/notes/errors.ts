/** What the expander itself rejected. */
import type { Problem } from '../../preprocessor/expansion/problem';
import { wouldFuse } from '../../preprocessor/lexing/spelling';
import { commaSplitsArgument } from './comma-splits-argument';
import { type Finding, type Note, remove } from './note';
import type { Scene } from './scene';

export interface Failure extends Finding {
  readonly problem: Problem;
  /** A note on what led to it. */
  readonly cause?: Note;
}

export function errors(scene: Scene): Failure[] {
  return scene.problems.map((problem) => {
    const { code, message, call } = problem;
    if (!call) return { code, message, span: scene.span, problem };
    const note = code === 'invalid-paste' ? invalidPaste(scene, problem) : { code, message };
    const [cause] = code === 'argument-count' ? commaSplitsArgument(scene, call, true) : [];
    return { ...scene.finding(call, note), problem, cause };
  });
}

function invalidPaste(scene: Scene, { code, message, token, operands, call }: Problem): Note {
  if (!operands || !call) return { code, message };
  const { body, name } = call.macro;
  const index = body.findIndex(({ start }) => start === token.start);
  const isSpaced = token.spaceBefore || body[index + 1].spaceBefore;
  const gap = isSpaced || wouldFuse(body[index - 1], body[index + 1], scene.code.dialect) ? ' ' : '';
  const fixes = [{ title: `Remove the ## from ${name}`, edits: [remove(token, gap)] }];
  const makesComment = /^\/[/*]/.test(operands[0].text + operands[1].text);
  if (makesComment)
    return { code, message: `${message} A macro cannot make a comment: comments go before macros expand.` };
  return { code, message: `${message} Tokens that only stand side by side need no ##.`, fixes };
}
