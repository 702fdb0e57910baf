/** The explorer's requests for one call, with a place that moves as the view's does. */
export class Explorer {
  steppedOver = [];
  frame;

  constructor(document, place) {
    this.document = document;
    this.position = document.positionOf(place);
  }

  request(name, params) {
    const { position, steppedOver } = this;
    return this.document.request(`macroInsight/explorer/${name}`, { position, steppedOver, ...params });
  }

  /** Stays where it is, and gives null, if the move leads nowhere. */
  async move(to, details) {
    const frame = await this.request('move', { from: this.frame?.steps, move: { to, ...details } });
    this.frame = frame ?? this.frame;
    return frame;
  }

  /** The frames from the start on, by one kind of move. */
  async film(to = 'forward') {
    const frames = [];
    for (let frame = await this.move('start'); frame; frame = await this.move(to)) frames.push(frame);
    return frames;
  }

  async resultTokens() {
    return (await this.request('result', { start: 0 })).tokens;
  }

  /** Of the first token of the result with this text. */
  async origin(text) {
    return this.request('origin', { token: (await this.resultTokens()).findIndex((token) => token.text === text) });
  }
}

export const textOf = (tokens) => tokens.map(({ gap, text }) => gap + text).join('');

export const wordsOf = (sentence) => sentence.map((part) => part.code ?? part).join('');

/** The text with its marked part in ⟦ and ⟧. */
export function markedText({ tokens, marked: { start, end } }) {
  const pieces = tokens.map(
    ({ gap, text }, i) =>
      (i === start ? `${gap}⟦${i === end ? '⟧' : ''}` : gap) + text + (i >= start && i === end - 1 ? '⟧' : ''),
  );
  return pieces.join('') + (start === tokens.length ? '⟦⟧' : '');
}

export const changeOf = (frame) => frame && `${markedText(frame.before)} → ${markedText(frame.after)}`;

/** A chain as indented lines. */
export function linesOf({ links }, indent = '') {
  return links.flatMap(({ sentence, sources = [] }) => [
    indent + wordsOf(sentence),
    ...sources.flatMap((source) => linesOf(source, `${indent}  `)),
  ]);
}

/** Where a chain and all its branches end, each link with the text of its token. */
export function endsOf({ text, links }) {
  const last = links.at(-1);
  return last.sources?.length > 0 ? last.sources.flatMap(endsOf) : [{ ...last, text }];
}
