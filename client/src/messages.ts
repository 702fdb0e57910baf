import { ProgressLocation, window } from 'vscode';

export const NO_CALL = 'There is no macro call at the cursor.';

/** Notifications, status items and quick picks read `[a](command:b)` as a link and `$(a)` as an icon. */
export function plain(text: string): string {
  return text.replace(/([\]$])\(/g, '$1\u200b(');
}

// Neither is awaited: a notification's promise settles only when the user dismisses it.
export function inform(message: string): void {
  void window.showInformationMessage(plain(message));
}

export function warn(message: string): void {
  void window.showWarningMessage(plain(message));
}

/** VS Code shows progress in the status bar only once the work has lasted a moment. */
export function withProgress<T>(title: string, work: Promise<T>): Thenable<T> {
  return window.withProgress({ location: ProgressLocation.Window, title }, () => work);
}
