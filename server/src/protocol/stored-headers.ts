/** The headers that the user has chosen among several of one name, as a client keeps them between sessions. */

export interface HeaderChoice {
  /** As the `#include` spells it. */
  readonly name: string;
  /** Absolute. */
  readonly path: string;
}

export interface StoredHeaders {
  readonly version: 1;
  readonly choices: readonly HeaderChoice[];
}

/** The key in VS Code's `workspaceState`, and in `initializationOptions`. */
export const HEADERS_KEY = 'headerChoices';

/** False for another version's value and for a damaged one. */
export function isStoredHeaders(value: unknown): value is StoredHeaders {
  const { version, choices } = (value ?? {}) as Record<string, unknown>;
  const isChoice = (choice: Partial<HeaderChoice> | null): boolean =>
    typeof choice?.name === 'string' && typeof choice.path === 'string';
  return version === 1 && Array.isArray(choices) && choices.every(isChoice);
}
