import { conversionsAt } from '../../insight/string-conversions';
import { type ActionSource, workspaceEdit } from './code-actions';

export const RAW_STRING_KIND = 'refactor.rewrite.rawString';

export const rawStringActions: ActionSource = {
  *offer({ service, target: { subject, file }, range, wants }) {
    if (!wants(RAW_STRING_KIND)) return [];
    const offset = file.offsetAt(range.start);
    const conversions = yield* conversionsAt(subject, offset);
    return conversions.map(({ title, edit }) => ({
      title,
      kind: RAW_STRING_KIND,
      edit: workspaceEdit(service, [{ file, edits: [edit] }]),
    }));
  },
};
