import type { Service } from '../service';
import type { ActionSource } from './code-actions';

export function serveDiagnostics(service: Service): void {
  service.documents.listen(({ open }) => void service.connection.sendDiagnostics({ uri: open.uri, diagnostics: [] }));
}

export const quickFixes: ActionSource = {
  *offer() {
    yield;
    return [];
  },
};
