/** A clock for durations, in place of `performance.now()`, whose first use loads nine of Node's modules. */
export function uptimeMs(): number {
  return process.uptime() * 1000;
}
