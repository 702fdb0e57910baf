/** What the explorer's page and the extension say to each other. */
import type {
  CallPage,
  CallsParams,
  Chain,
  Frame,
  Link,
  MoveParams,
  Overview,
  ResultPage,
} from '../../../server/src/protocol';

export type Location = NonNullable<Link['location']>;

export interface Opened {
  /** Null if no call stands there now. */
  overview: Overview | null;
  /** For example "main.c:12". */
  place: string;
  steppedOver: string[];
}

/** What the page can ask for. The extension knows which call is meant. */
export interface Host {
  open(): Promise<Opened>;
  move(params: Pick<MoveParams, 'from' | 'move' | 'steppedOver'>): Promise<Frame | null>;
  calls(params: Pick<CallsParams, 'wanted' | 'steppedOver'>): Promise<CallPage[] | null>;
  result(start: number): Promise<ResultPage | null>;
  origin(params: { token: number; steppedOver: string[] }): Promise<Chain | null>;
  /** Without a location, shows the call. */
  showSource(location: Location | undefined): Promise<void>;
  pickMacro(macros: Overview['macros']): Promise<string | undefined>;
  rememberSteppedOver(libraries: string[]): Promise<void>;
}

export interface Question {
  id: number;
  method: keyof Host;
  argument: unknown;
}

/** `retargeted`: another call is to be shown. `changed`: the same call may expand differently. */
export type Announcement = 'retargeted' | 'changed';

export type ToPage = { id: number; result?: unknown; error?: string } | { announcement: Announcement };
