import type { Token } from '../lexing/token';

const MOST_PASTES = 2000;

/**
 * The tokens that `##` has made, by the spellings of their operands. A library that computes with pastes makes the same
 * few names thousands of times, and each new string would be copied and hashed to be looked up.
 */
export class PasteMemory {
  private readonly byLeft = new Map<string, Map<string, Token>>();
  private count = 0;

  get(left: Token, right: Token): Token | undefined {
    return this.byLeft.get(left.text)?.get(right.text);
  }

  add(left: Token, right: Token, joined: Token): void {
    if (++this.count % MOST_PASTES === 0) this.byLeft.clear();
    const byRight = this.byLeft.get(left.text) ?? new Map<string, Token>();
    this.byLeft.set(left.text, byRight.set(right.text, joined));
  }
}
