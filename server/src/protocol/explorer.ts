/** The explorer's requests. Clients take these types from index.ts. */
import type { Location, Position, Range, TextDocumentIdentifier } from 'vscode-languageserver';

export interface ExplorerRequests {
  'macroInsight/explorer/open': [OpenParams, Overview | null];
  /** Null also where the move has nowhere to go. */
  'macroInsight/explorer/move': [MoveParams, Frame | null];
  'macroInsight/explorer/calls': [CallsParams, CallPage[] | null];
  'macroInsight/explorer/result': [ResultParams, ResultPage | null];
  'macroInsight/explorer/origin': [OriginParams, Chain | null];
  /** The server may forget the call that it explored last. */
  'macroInsight/explorer/close': [Record<string, never>, null];
}

/** Each request names its call, so none depends on an earlier one. */
export interface ExplorerParams {
  textDocument: TextDocumentIdentifier;
  /** On the macro's name. */
  position: Position;
  /** The names of the libraries to step over. */
  steppedOver?: string[];
}

export interface OpenParams extends ExplorerParams {
  /** Also answer when the position is among a call's arguments. */
  enclosing?: boolean;
}

export interface Overview {
  name: string;
  /** The call as written. */
  call: ShownToken[];
  range: Range;
  stepCount: number;
  /** Errors, and a limit that was reached. */
  problems: string[];
  notes: string[];
  /** In the order of their first use. */
  macros: { name: string; calls: number }[];
  libraries: { name: string; steps: number }[];
}

export type TokenClass =
  | 'name'
  | 'macro'
  | 'parameter'
  | 'keyword'
  | 'number'
  | 'string'
  | 'punctuation'
  /** `#` or `##`. */
  | 'operator'
  /** No token of the program: `…`, `‹` or `›`. */
  | 'mark';

export interface ShownToken {
  /** The white space before it, with the line end and the indentation if it starts a line. */
  gap: string;
  text: string;
  class: TokenClass;
  /** Why this name of a macro can no longer expand. */
  blocked?: string;
}

/** From `start` up to, but not including, `end`. */
export interface IndexRange {
  start: number;
  end: number;
}

export interface MarkedText {
  tokens: ShownToken[];
  marked: IndexRange;
}

/** Words, and pieces of source text. */
export type Sentence = (string | { code: string })[];

/** The moves that need no operand. */
export const PLAIN_MOVES = [
  'start',
  'end',
  'forward',
  'back',
  'into',
  'over',
  'out',
  'next-operator',
  'previous-operator',
  'stay',
] as const;

export type PlainMove = (typeof PLAIN_MOVES)[number];

export type Move =
  { to: PlainMove } | { to: 'step'; step: number } | { to: 'call'; call: number } | { to: 'macro'; name: string };

export interface MoveParams extends ExplorerParams {
  /** The steps of the frame that is shown. By default, the first step. */
  from?: IndexRange;
  move: Move;
}

/** One step, or several as one change. */
export interface Frame {
  steps: IndexRange;
  sentence: Sentence;
  failed: boolean;
  before: MarkedText;
  after: MarkedText;
  /** The call that the frame is about, then each call that it is part of. */
  stack: StackEntry[];
  /** The whole length of the stack, of which only the top may be listed. */
  depth: number;
  /** With the operator that the step applies marked. A built-in macro has none. */
  definition: (MarkedText & { location?: Location }) | null;
  arguments: Argument[];
}

export interface StackEntry {
  call: number;
  name: string;
  /** The parameter whose argument is being expanded. Without one, the replacement is being rescanned. */
  parameter?: string;
  location?: Location;
}

export interface Argument {
  parameter: string;
  use: 'expanded' | 'written' | 'both' | 'unused';
  written: ShownToken[];
  /** Only where expansion changed it. */
  expanded?: ShownToken[];
}

/** The parent of the outermost calls. */
export const NO_PARENT = -1;

export interface CallsParams extends ExplorerParams {
  /** A page of one call's children, or every page on the way down to a call. */
  wanted: { parent: number; start: number } | { reveal: number };
}

export interface CallPage {
  parent: number;
  start: number;
  total: number;
  /** For `reveal`: the call of this page that lies on the way. */
  leadsOn?: number;
  calls: CallNode[];
}

export interface CallNode {
  call: number;
  text: ShownToken[];
  /** With those of all the calls below it. */
  steps: IndexRange;
  hasChildren: boolean;
  /** The parameter of the parent in whose argument it stands. */
  parameter?: string;
}

export interface ResultParams extends ExplorerParams {
  start: number;
}

export interface ResultPage {
  start: number;
  total: number;
  tokens: ShownToken[];
}

export interface OriginParams extends ExplorerParams {
  /** An index into the result. */
  token: number;
}

/** How a token got where it is, from its last move back to where it was written or made. */
export interface Chain {
  text: string;
  links: Link[];
}

export interface Link {
  kind: 'passed' | 'written' | 'body' | 'paste' | 'stringify' | 'builtin' | 'omitted';
  sentence: Sentence;
  location?: Location;
  step?: number;
  /** The tokens that it was made from. */
  sources?: Chain[];
}
