/** How a name that did not expand reaches the compiler. In `CAT(f, puts)` it is not the function `puts`. */
import type { Token, Tokens } from '../../preprocessor/lexing/token';
import type { Enclosure } from '../calls/enclosure';
import type { Site } from '../calls/site';

/** Not the end of `...` or of `n-->`. */
const MEMBER_ACCESS = /(?:(?<!\.)\.|(?<!-)->)[ \t]*$/;

/** `lost` if an outer call quotes, pastes or drops it. */
export type NameUse = 'ordinary' | 'member' | 'lost';

/** `result` is what the site gives, and holds the name. */
export function useOf(name: Token, site: Site, result: Tokens, enclosure: Enclosure | undefined): NameUse {
  const tokens = enclosure?.result ?? result;
  const index = tokens.findIndex((token) => token.isCopyOf(name));
  if (index < 0) return 'lost';
  const { offset } = enclosure?.root ?? site.name;
  const before = index > 0 ? tokens[index - 1].text : site.inclusion.file.text.slice(Math.max(0, offset - 8), offset);
  return MEMBER_ACCESS.test(before) ? 'member' : 'ordinary';
}
