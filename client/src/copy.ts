import { type Disposable, env, window } from 'vscode';
import { COMMANDS } from '../../server/src/protocol';
import { inform, NO_CALL, withProgress } from './common/messages';
import type { Server } from './common/server';
import { positionParams, registerTargetCommand } from './common/target';

const CONFIRMATION_MS = 3000;

export function registerCopyCommands(server: Server): Disposable[] {
  const register = (
    id: string,
    method: 'macroInsight/resultText' | 'macroInsight/stepsMarkdown',
    what: string,
  ): Disposable =>
    registerTargetCommand(id, async ({ document, ranges }) => {
      const request = server.request(method, positionParams(document, ranges[0].start));
      const text = await withProgress('Expanding the macro', request);
      if (text === null) return inform(NO_CALL);
      await env.clipboard.writeText(text);
      window.setStatusBarMessage(`Copied ${what}`, CONFIRMATION_MS);
    });
  return [
    register(COMMANDS.copyExpansion, 'macroInsight/resultText', 'the expansion'),
    register(COMMANDS.copySteps, 'macroInsight/stepsMarkdown', 'the steps'),
  ];
}
