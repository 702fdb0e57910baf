import type { Memento } from 'vscode';
import { CHOICES_KEY, isStoredChoices, type StoredChoices } from '../../../server/src/protocol/stored-choices';

/** Keeps the chosen configurations for the workspace. A stored value that it cannot read is never overwritten. */
export class ChoiceStore {
  private latest: StoredChoices | undefined;

  constructor(private readonly state: Memento) {
    const stored = state.get<unknown>(CHOICES_KEY);
    this.latest = isStoredChoices(stored) ? stored : undefined;
  }

  initializationOptions(): object {
    return { [CHOICES_KEY]: this.latest };
  }

  /** Whether the choices will outlast the window. */
  async save(choices: StoredChoices): Promise<boolean> {
    this.latest = choices;
    const stored = this.state.get<unknown>(CHOICES_KEY);
    if (stored !== undefined && !isStoredChoices(stored)) return false;
    await this.state.update(CHOICES_KEY, choices);
    return true;
  }
}
