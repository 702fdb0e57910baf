import { relative, resolve } from 'node:path';
import type { Token } from '../preprocessor/lexing/token';
import { runToEnd } from '../preprocessor/work/task';
import { isInside } from '../project/flags/paths';
import { readSettings, type Settings } from '../project/settings';
import { type Analysis, type Document, Workspace } from '../project/workspace';
import { type Request, UsageError } from './arguments';

/** The files of one command. The working folder stands for the editor's workspace. */
export class Session {
  readonly workspace: Workspace;
  readonly settings: Settings;
  private readonly warned = new Set<string>();

  constructor(private readonly request: Request) {
    const settings = readSettings(request.settings);
    if (settings.complaints.length > 0) throw new UsageError(settings.complaints[0]);
    this.settings = settings;
    this.workspace = new Workspace({
      folders: () => [process.cwd()],
      settingsFor: () => Promise.resolve(settings),
      onlyGivenFlags: request.hasFlags,
    });
  }

  async open(name: string): Promise<Analysis & { document: Document }> {
    const document = await this.workspace.load(resolve(name));
    if (this.request.command === 'preprocess') this.workspace.chooseAlone(document);
    const analysis = await runToEnd(this.workspace.analyse(document));
    for (const warning of analysis.found.warnings) this.warn(warning);
    return { ...analysis, document };
  }

  warn(message: string): void {
    if (!this.warned.has(message)) console.error(`macro-insight: warning: ${message}`);
    this.warned.add(message);
  }
}

export function shortPath(path: string): string {
  return isInside(path, process.cwd()) ? relative(process.cwd(), path) : path;
}

/** `FILE:LINE:COLUMN`. */
export function placeOf({ anchor, offset }: Token): string {
  if (!anchor) return 'macro-insight';
  const { line, character } = anchor.file.positionAt(offset);
  return `${shortPath(anchor.file.path)}:${line + 1}:${character + 1}`;
}
