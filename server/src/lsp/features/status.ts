import type { Service } from '../service';

export function serveStatus(service: Service): void {
  service.serve('macroInsight/status', {
    *answer({ subject, found, settings }) {
      yield* subject.reading();
      const warnings = [...settings.complaints, ...found.warnings];
      return { compiler: found.compilerLabel, flagsFrom: found.flagsFrom, warnings, report: found.flags.join('\n') };
    },
    otherwise: () => null,
  });
}
