import { type Disposable, type QuickPickItem, window } from 'vscode';
import { COMMANDS, inert } from '../../server/src/protocol';
import { inform, withProgress } from './common/messages';
import { identify, type Server } from './common/server';
import { registerTargetCommand } from './common/target';

interface Choice extends QuickPickItem {
  id: string | null;
}

const AUTOMATIC: Choice = {
  id: null,
  label: 'Automatic',
  detail: 'A file that includes this one, preferably an open one',
};

export function registerChooseContext(server: Server): Disposable {
  return registerTargetCommand(COMMANDS.chooseContext, async ({ document }) => {
    const contexts = await withProgress(
      'Looking for includers',
      server.request('macroInsight/contexts', identify(document)),
    );
    if (contexts.length === 0) return inform('No source file of the project was found to include this file.');
    const choices = contexts.map(({ id, label, detail, current }): Choice => ({
      id,
      label: inert(label),
      detail: inert(detail),
      description: current ? 'current' : undefined,
    }));
    const choice = await window.showQuickPick([...choices, AUTOMATIC], {
      placeHolder: 'Read this header with the flags and macros of…',
      matchOnDetail: true,
    });
    if (choice) await server.request('macroInsight/chooseContext', { ...identify(document), id: choice.id });
  });
}
