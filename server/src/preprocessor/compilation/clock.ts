/** The time of translation, spelt as `__DATE__`, `__TIME__` and `__TIMESTAMP__` spell it. */
export interface Clock {
  readonly date: Date;
  /** Set by `SOURCE_DATE_EPOCH`, and so read in UTC. */
  readonly fixed: boolean;
}

/** `epoch` is the value of `SOURCE_DATE_EPOCH`. */
export function clockFrom(epoch: string | undefined): Clock {
  const fixed = epoch !== undefined && /^\d{1,12}$/.test(epoch);
  return { date: fixed ? new Date(Number(epoch) * 1000) : new Date(), fixed };
}

function fields({ date, fixed }: Clock): { weekday: string; monthAndDay: string; year: string; time: string } {
  const shifted = fixed ? date : new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  const [weekday, day, month, year, time] = shifted.toUTCString().replace(',', '').split(' ');
  return { weekday, monthAndDay: `${month} ${day.replace(/^0/, ' ')}`, year, time };
}

export function dateLiteral(clock: Clock): string {
  const { monthAndDay, year } = fields(clock);
  return `${monthAndDay} ${year}`;
}

export function timeLiteral(clock: Clock): string {
  return fields(clock).time;
}

export function asctime(clock: Clock): string {
  const { weekday, monthAndDay, time, year } = fields(clock);
  return `${weekday} ${monthAndDay} ${time} ${year}`;
}
