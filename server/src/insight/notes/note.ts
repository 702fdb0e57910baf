import type { Directive } from '../../preprocessor/directive';
import type { SourceFile } from '../../preprocessor/source-file';

/** One or two plain sentences about a call. */
export interface Note {
  readonly code: string;
  readonly message: string;
}

/** "line 3", or "config.h:3" for another file than the reader's. */
export function lineOf({ file, start }: Directive, reader: SourceFile): string {
  if (file.path.startsWith('<')) return `the ${file.path === '<built-in>' ? 'predefined macros' : 'command line'}`;
  return file === reader ? `line ${file.lineAt(start)}` : `${file.path.replace(/^.*[\\/]/, '')}:${file.lineAt(start)}`;
}
