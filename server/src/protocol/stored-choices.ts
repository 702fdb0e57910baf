/** The configurations that the user has chosen, as a client keeps them between sessions. */

export interface ConfigurationChoice {
  /** The absolute path of a compilation database or a `c_cpp_properties.json`. Alone, it prefers that database. */
  readonly flagFile: string;
  /** With `name`: the absolute path of the source file whose entry is chosen. */
  readonly source?: string;
  /** A configuration's name, or an entry's output file. */
  readonly name?: string;
}

export interface StoredChoices {
  readonly version: 1;
  /** Latest first. */
  readonly choices: readonly ConfigurationChoice[];
}

/** The key in VS Code's `workspaceState`, and in `initializationOptions`. */
export const CHOICES_KEY = 'configurationChoices';

/** False for another version's value and for a damaged one. */
export function isStoredChoices(value: unknown): value is StoredChoices {
  const { version, choices } = (value ?? {}) as Record<string, unknown>;
  return version === 1 && Array.isArray(choices) && choices.every(isChoice);
}

function isChoice(value: unknown): boolean {
  const { flagFile, source = '', name = '' } = (value ?? {}) as Record<string, unknown>;
  return [flagFile, source, name].every((field) => typeof field === 'string');
}
