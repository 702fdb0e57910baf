/** "1 step", "12,345 steps". `toLocaleString` would load ICU's data, which takes longer than a hover. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(?:\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}
