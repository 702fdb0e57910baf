import { spellCall, writtenArgumentCount } from '../../preprocessor/argument-collector';
import { NO_TOKENS, type Tokens } from '../../preprocessor/call';
import type { Expander } from '../../preprocessor/expander';
import { makeToken, type Token, TokenKind } from '../../preprocessor/token';
import type { Context } from '../../preprocessor/token-stream';
import { firstOf, lastOf, spaced } from './marks';

/**
 * The expression on either side of the call that an expander is replacing, up to `most` tokens each.
 * `unread` is what the expansion has yet to take from the file.
 */
export function surroundings(expander: Expander, unread: Tokens, most: number): { left: Tokens; right: Tokens } {
  const contexts = expander.stream.contexts();
  const left: Token[] = [];
  const right: Token[] = [];
  const append = (tokens: Tokens): void => firstOf(tokens, most).forEach((token) => right.push(token));
  const prepend = (tokens: Tokens): void =>
    lastOf(tokens, most)
      .toReversed()
      .forEach((token) => left.push(token));
  for (const context of contexts.reverse()) {
    if (right.length <= most) append(context.tokens.slice(context.index, context.index + most + 1));
    if (!context.output) continue;
    if (right.length <= most) append(restOfCall(context, most));
    if (left.length <= most) prepend(spaced(lastOf(context.output, most), context.parameter > 0));
    if (left.length <= most) prepend(startOfCall(context, most));
  }
  append(unread);
  prepend(expander.output);
  return { left: lastOf(left.reverse(), most), right: firstOf(right, most) };
}

function startOfCall({ call, parameter: current }: Context, most: number): Tokens {
  const shown = (parameter: number): Tokens => lastOf(call.expanded?.[parameter] ?? call.arguments[parameter], most);
  return spellCall(call, (parameter) => (parameter < current ? shown(parameter) : undefined));
}

function restOfCall({ call, parameter: current }: Context, most: number): Tokens {
  const comma = makeToken(TokenKind.Comma, ',', call.name).withSpace(false);
  const later = call.arguments.slice(current + 1, writtenArgumentCount(call));
  const tokens = later.flatMap((written, i) => [
    comma,
    ...spaced(firstOf(call.expanded?.[current + 1 + i] ?? written, most), true),
  ]);
  return [...tokens, ...(call.close ? [call.close.withSpace(false)] : NO_TOKENS)];
}
