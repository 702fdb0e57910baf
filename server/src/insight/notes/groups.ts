/** Which call and which argument each run of a result came from. It needs tokens that an observer has followed. */
import type { Call } from '../../preprocessor/expansion/call';
import { originOf } from '../../preprocessor/expansion/origin';
import type { Token, Tokens } from '../../preprocessor/lexing/token';

/** What one call became, or one use of one of its arguments. */
export interface Group {
  readonly call: Call;
  /** For an argument: the parameter's name where it stands in the body. */
  readonly use: Token | undefined;
  readonly start: number;
  end: number;
}

/** Deep machinery, in which nothing is the user's mistake, would cost its depth for each token. */
const MOST_WORK = 60_000;

/** Each group comes before those within it. */
export function groupsOf(tokens: Tokens): Group[] {
  const groups: Group[] = [];
  const open: Group[] = [];
  const lastToken = new Map<Call, number>();
  let index = 0;
  let depth = 0;
  let work = 0;
  const closeFrom = (level: number): void => {
    while (open.length > level) open.pop();
  };
  const enter = (call: Call, use: Token | undefined): void => {
    const group = open.at(depth);
    if (group?.call === call && group.use === use) {
      group.end++;
    } else {
      closeFrom(depth);
      open.push({ call, use, start: index, end: index + 1 });
      groups.push(open[depth]);
    }
    depth++;
    work++;
  };
  const enterCall = (call: Call | undefined): void => {
    if (!call || lastToken.get(call) === index) return;
    lastToken.set(call, index);
    enterCall(callerOf(call));
    enter(call, undefined);
  };
  for (; index < tokens.length; index++) {
    depth = 0;
    for (let origin = originOf(tokens[index]); origin?.call; origin = originOf(origin.from)) {
      enterCall(origin.call);
      if (origin.kind !== 'argument') break;
      enter(origin.call, origin.use);
    }
    closeFrom(depth);
    if (work > MOST_WORK) return [];
  }
  return groups;
}

/** The call whose replacement held the name of this one. */
export function callerOf(call: Call): Call | undefined {
  return originOf(call.name)?.call;
}

/** A token as it was before any macro took it as an argument: as written in the file or in a body, or as an operator made it. */
export function sourceOf(token: Token): Token {
  for (let origin = originOf(token); origin?.kind === 'argument'; origin = originOf(token)) token = origin.from;
  return token;
}

/** The calls that took a token as part of an argument, from the last to the first. */
export function takersOf(token: Token): Call[] {
  const calls: Call[] = [];
  for (let origin = originOf(token); origin?.kind === 'argument'; origin = originOf(origin.from))
    calls.push(origin.call);
  return calls;
}
