/** A name in `#if` that is no macro counts as 0. */
import { type Token, TokenKind, type Tokens } from '../../preprocessor/lexing/token';
import { NAMED_OPERATORS } from '../../preprocessor/unit/condition';
import { conditionOf } from '../../preprocessor/unit/operands';
import { type Passage, placeIn } from '../calls/passage';
import { isUsers, type Note } from './note';

/** For the names among `tokens` that are left in the condition when its macros have been expanded. */
export function undefinedInCondition(passage: Passage, tokens: Tokens): Note[] {
  const { directive, unit } = passage;
  if (!directive?.hasExpression || !tokens.some(({ kind }) => kind === TokenKind.Identifier)) return [];
  const place = placeIn(passage);
  const condition = conditionOf(directive, place).tokens;
  const { dialect } = unit;
  const countsAsZero = ({ kind, text }: Token, index: number): boolean => {
    const operator = condition[index - (condition[index - 1]?.kind === TokenKind.OpenParen ? 2 : 1)];
    const isTruth = (text === 'true' || text === 'false') && (dialect.cplusplus || dialect.year >= 2023);
    const isOperator = text === 'defined' || (dialect.namedOperators && NAMED_OPERATORS.has(text));
    return kind === TokenKind.Identifier && !isTruth && !isOperator && operator?.text !== 'defined';
  };
  return condition
    .slice(0, 1000)
    .filter((name, index) => countsAsZero(name, index) && !place.isDefined(name) && isUsers(unit, name))
    .filter((name) => tokens.some((token) => token.isCopyOf(name)))
    .map(({ text }) => ({
      code: 'undefined-in-condition',
      message: `${text} is no macro, so it counts as 0. #${directive.keyword} knows nothing of enumerators, variables, functions or types.`,
    }));
}
