import type { Location, TextDocumentPositionParams } from 'vscode-languageserver/node';
import { callAround } from '../../insight/calls/expansion';
import { resultText, stepsMarkdown } from '../../insight/copy';
import { definitionsAt } from '../../insight/definition';
import { expandedFile } from '../../insight/expanded-file';
import { answerAsJson, answerAt, FIRST_PAGE } from '../../insight/hover/answer';
import type { SourceText } from '../../preprocessor/lexing/source-text';
import type { ExpansionParams } from '../../protocol';
import { rangeOf } from '../service/documents';
import { invalidParams, offsetOf, type Service } from '../service/service';

const LARGEST_PAGE = 100_000;
const NOWHERE = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

export function serveExpansions(service: Service): void {
  service.serve('macroInsight/expansion', {
    *answer(target, params) {
      const page = pageOf(params);
      const answer = yield* answerAt(
        target.subject,
        offsetOf(target, params.position),
        params.enclosing,
        target.settings.diagnostics,
      );
      return (answer && (yield* answerAsJson(answer, page))) ?? null;
    },
    otherwise: (message) =>
      message
        ? { range: NOWHERE, result: '', stepCount: 0, steps: [], conditions: [], notes: [{ code: 'limit', message }] }
        : null,
  });

  service.serve('macroInsight/resultText', {
    *answer(target, { position }) {
      const expansion = yield* callAround(target.subject, offsetOf(target, position));
      return expansion ? resultText(expansion) : null;
    },
    otherwise: () => null,
  });

  service.serve('macroInsight/stepsMarkdown', {
    *answer(target, { position }) {
      const answer = yield* answerAt(target.subject, offsetOf(target, position), true, target.settings.diagnostics);
      return answer ? yield* stepsMarkdown(answer) : null;
    },
    otherwise: () => null,
  });

  service.serve('macroInsight/expandedFile', {
    answer: ({ subject }) => expandedFile(subject),
    otherwise: (reason) => (reason ? `// ${reason}\n` : null),
  });

  service.connection.onDefinition(
    service.wrap<TextDocumentPositionParams, Location[] | null>({
      *answer(target, { position }) {
        const names = yield* definitionsAt(target.subject, offsetOf(target, position));
        const locations = names.map(({ anchor, offset: start, endOffset: end }) => {
          const file = anchor?.file as SourceText;
          return { uri: service.documents.uriOf(file.path), range: rangeOf(file, { start, end }) };
        });
        return locations.length > 0 ? locations : null;
      },
      otherwise: () => null,
    }),
  );
}

function pageOf({ steps }: ExpansionParams): typeof FIRST_PAGE {
  const { start = FIRST_PAGE.start, count = FIRST_PAGE.count } = steps ?? {};
  if (![start, count].every((value) => Number.isInteger(value) && value >= 0)) {
    throw invalidParams('steps.start and steps.count must be whole numbers from 0 up.');
  }
  return { start, count: Math.min(count, LARGEST_PAGE) };
}
