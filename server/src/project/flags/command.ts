import { isCompilerName, isMsvcName, isNvccName } from '../compiler/names';
import { withForwardSlashes } from '../files/paths';
import { expandResponseFiles, quotingOf } from './command-line';
import type { FlagFiles } from './flag-files';
import { translateMsvc, translateNvcc, withOptionsFilesAsResponseFiles } from './other-drivers';

/** A compiler and its flags, in GCC's spelling and with response files read. */
export interface Command {
  /** As the project names it: not yet checked, and maybe not there. */
  readonly compiler?: string;
  readonly flags: readonly string[];
  readonly directory: string;
  readonly fileSpelling?: string;
}

export interface WrittenCommand {
  readonly program?: string;
  readonly args: readonly string[];
  readonly directory: string;
  /** The absolute path of the file that it compiles. */
  readonly source?: string;
}

export function readCommand(written: WrittenCommand, files: FlagFiles, warnings: string[]): Command {
  const { program, directory, source } = written;
  const { paths } = files.host;
  const msvc = (program !== undefined && isMsvcName(program)) || written.args.includes('--driver-mode=cl');
  const quoting = msvc ? 'windows' : quotingOf(files.host, program ?? '');
  const expand = (args: readonly string[]): string[] =>
    expandResponseFiles(args, { directory, quoting, files, warnings });
  const isSource = (word: string): boolean =>
    source !== undefined &&
    !word.startsWith('-') &&
    paths.same(paths.resolve(directory, withForwardSlashes(word)), source);

  const words = expand(written.args);
  const sourceIndex = words.findLastIndex(isSource);
  const fileSpelling = sourceIndex < 0 ? undefined : words[sourceIndex];
  const args = words.filter((_, index) => index !== sourceIndex);
  if (msvc) return { compiler: program, flags: translateMsvc(args), directory, fileSpelling };
  if (program !== undefined && isNvccName(program)) {
    const { flags, hostCompiler } = translateNvcc(expand(withOptionsFilesAsResponseFiles(args)));
    // -ccbin may also name the host compiler's folder.
    const compiler = hostCompiler !== undefined && isCompilerName(hostCompiler) ? hostCompiler : undefined;
    return { compiler, flags, directory, fileSpelling };
  }
  const flags = quoting === 'windows' ? args.map(withPortablePath) : args;
  return { compiler: program, flags, directory, fileSpelling };
}

/** Backslashes separate folders in a command from Windows, but for those in a macro's value. */
function withPortablePath(word: string, index: number, words: readonly string[]): string {
  return /^-D|^-Wp,|^-f/.test(word) || words[index - 1] === '-D' ? word : withForwardSlashes(word);
}
