/** Each key is also the name of a setting under `macroInsight.limits`. */
export interface Limits {
  /** Tokens read or copied for one call in the source. */
  readonly work: number;
  /** Characters in one call's result, or in one argument on the way to it. */
  readonly resultSize: number;
  /** Macros and arguments being expanded at once. */
  readonly nesting: number;
  readonly includeDepth: number;
  /** Files entered on behalf of one `#include` of the source file. */
  readonly includeCount: number;
  /** Megabytes in one file. */
  readonly fileSize: number;
}

export const DEFAULT_LIMITS: Limits = {
  work: 50_000_000,
  resultSize: 8_000_000,
  nesting: 20_000,
  includeDepth: 200,
  includeCount: 100_000,
  fileSize: 64,
};

const LIMIT_NOUNS: Record<keyof Limits, string> = {
  work: 'work',
  resultSize: 'result size',
  nesting: 'nesting',
  includeDepth: 'include depth',
  includeCount: 'include count',
  fileSize: 'file size',
};

export function describeLimit(limit: keyof Limits, limits: Limits): string {
  const amount = `${limits[limit]}${limit === 'fileSize' ? ' MB' : ''}`;
  return `Stopped at the ${LIMIT_NOUNS[limit]} limit (${amount}). The setting macroInsight.limits.${limit} raises it.`;
}
