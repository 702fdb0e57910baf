import { ProgressLocation, window } from 'vscode';
import { inert } from '../../../server/src/protocol';

export const NO_CALL = 'There is no macro call at the cursor.';

// Neither is awaited: a notification's promise settles only when the user dismisses it.
export function inform(message: string): void {
  void window.showInformationMessage(inert(message));
}

export function warn(message: string): void {
  void window.showWarningMessage(inert(message));
}

/** A warning with one button. */
export function offer(message: string, button: string, onClick: () => Promise<void>): void {
  void window.showWarningMessage(inert(message), button).then(async (clicked) => {
    if (clicked) await onClick().catch((error: Error) => warn(error.message));
  });
}

/** VS Code shows progress in the status bar only once the work has lasted a moment. */
export function withProgress<T>(title: string, work: Promise<T>): Thenable<T> {
  return window.withProgress({ location: ProgressLocation.Window, title }, () => work);
}
