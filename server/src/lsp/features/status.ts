import { choiceOf } from '../../project/context/list';
import { statusOf } from '../../project/report';
import type { ChooseContextParams } from '../../protocol';
import { invalidParams, type Service } from '../service/service';

export function serveStatus(service: Service): void {
  const { workspace } = service;

  service.serve('macroInsight/status', {
    answer: (target) => statusOf(workspace, target.open.document, target),
    otherwise: (reason) =>
      reason ? { compiler: 'not available', flagsFrom: 'nowhere', warnings: [reason], report: `${reason}\n` } : null,
  });

  service.serve('macroInsight/contexts', {
    answer: ({ open }) => workspace.contexts(open.document),
    otherwise: () => [],
  });

  // It takes effect at once, without the wait for an analysis, so that the requests behind it see the choice.
  service.connection.onRequest('macroInsight/chooseContext', (params: Partial<ChooseContextParams> | undefined) => {
    const { textDocument, id } = params ?? {};
    const open = textDocument && service.documents.get(textDocument.uri);
    const choice = typeof id === 'string' ? choiceOf(service.host.paths, id) : undefined;
    if (!choice && id !== null) throw invalidParams('id must be null, or come from macroInsight/contexts.');
    if (open) workspace.choose(open.document, choice);
    return null;
  });
}
