import { headersToChoose } from '../../insight/configuration/header-options';
import { invalidParams, offsetOf, type Service } from '../service/service';

export function serveHeaderChoices(service: Service): void {
  const { workspace, editor, host } = service;

  service.serve('macroInsight/headers', {
    *answer(target, { position }) {
      const headers = yield* headersToChoose(target.subject, offsetOf(target, position));
      return headers.flatMap((header) =>
        [header, ...header.others].map(({ path, label }) => ({
          name: header.name,
          path,
          label,
          current: path === header.path,
        })),
      );
    },
    otherwise: () => [],
  });

  service.serve('macroInsight/chooseHeader', {
    *answer({ subject }, { name, path }) {
      const header = (yield* headersToChoose(subject)).find((other) => other.name === name);
      const offered = header ? [header, ...header.others].map((file) => file.path) : [];
      if (!header || (path !== null && !offered.includes(path)))
        throw invalidParams('name and path must come from macroInsight/headers, or path must be null.');
      // Another workspace folder may have its own choice for the name.
      const kept = editor.headerChoices.filter(
        (choice) => choice.name !== name || !offered.some((other) => host.paths.same(other, choice.path)),
      );
      editor.headerChoices = path === null ? kept : [...kept, { name, path }];
      workspace.reconfigure();
      return { version: 1 as const, choices: editor.headerChoices };
    },
    otherwise: () => null,
  });
}
