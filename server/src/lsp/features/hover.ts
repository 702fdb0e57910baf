/** The handler of `textDocument/hover`. Each file in this folder connects one feature of `insight/` to its requests. */
import type { Hover, HoverParams } from 'vscode-languageserver/node';
import { cardAt } from '../../insight/hover';
import { cardAsMarkdown, escapeText, type Links } from '../../insight/hover/markdown';
import { cardAsText } from '../../insight/hover/plain-text';
import { type CallTarget, COMMANDS } from '../../protocol';
import { rangeOf } from '../service/documents';
import { MarkupKind } from '../service/library';
import { offsetOf, type Service } from '../service/service';

/** `hasCommands` says whether the editor is our own client, which alone can run the links. */
export function serveHovers(service: Service, hasCommands: boolean): void {
  service.connection.onHover(
    service.wrap<HoverParams, Hover | null>({
      *answer(target, { position }) {
        const { subject, file, open } = target;
        const card = yield* cardAt(subject, offsetOf(target, position), target.settings.diagnostics);
        if (!card) return null;
        const range = rangeOf(file, card);
        if (service.editor.capabilities.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) === false) {
          return { range, contents: { kind: MarkupKind.PlainText, value: cardAsText(card, (path) => path) } };
        }
        const call: CallTarget = { uri: open.uri, version: open.version, position: range.start };
        const links: Links = {
          action: ({ command }) =>
            hasCommands ? `command:${COMMANDS[command]}?${encodeURIComponent(JSON.stringify([call]))}` : undefined,
          line: (path, line) => `${service.documents.uriOf(path)}#L${line}`,
        };
        const value = cardAsMarkdown(card, subject.unit.dialect.cplusplus ? 'cpp' : 'c', links);
        return { range, contents: { kind: MarkupKind.Markdown, value } };
      },
      otherwise: (reason) => (reason ? { contents: { kind: MarkupKind.Markdown, value: escapeText(reason) } } : null),
    }),
  );
}
