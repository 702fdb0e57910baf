import { delimiter, parse } from 'node:path';
import { INCLUDE_PATH_VARIABLES } from '../flags/search-path';

/** A compiler that has been checked, and how to start it. */
export interface Program {
  readonly path: string;
  /** The PATH in which it finds its own parts. */
  readonly searchPath: readonly string[];
  readonly timeoutSeconds: number;
}

export interface Output {
  readonly succeeded: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

/** The compiler gave no usable answer. The message continues a sentence that starts with its name. */
export class CompilerError extends Error {}

const MAX_OUTPUT_BYTES = 16 * 2 ** 20;
const MAX_TIMER_MS = 2 ** 31 - 1;
/** These would make the compiler write a file. */
const OUTPUT_VARIABLES = ['DEPENDENCIES_OUTPUT', 'SUNPRO_DEPENDENCIES'];

/** Runs without a shell, away from the project. Rejects only with a `CompilerError`. */
export function run(program: Program, args: readonly string[], input: string): Promise<Output> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- not needed when the cache has the answers
  const { spawn } = require('node:child_process') as typeof import('node:child_process');
  const ownGroup = process.platform !== 'win32';
  return new Promise<Output>((resolve, reject) => {
    const child = spawn(program.path, args, {
      cwd: parse(program.path).root,
      env: environmentFor(program),
      detached: ownGroup,
      windowsHide: true,
    });
    const stop = (reason: string): void => {
      clearTimeout(timer);
      try {
        // The whole group, since a driver leaves the work to a process of its own.
        if (ownGroup && child.pid !== undefined) process.kill(-child.pid, 'SIGKILL');
        else child.kill();
      } catch {
        // It has ended already.
      }
      child.stdout.destroy();
      child.stderr.destroy();
      reject(new CompilerError(reason));
    };
    const timer = setTimeout(
      () => stop(`did not answer within the time limit of ${program.timeoutSeconds} s (macroInsight.compilerTimeout)`),
      Math.min(program.timeoutSeconds * 1000, MAX_TIMER_MS),
    );
    let size = 0;
    const [stdout, stderr] = [child.stdout, child.stderr].map((stream) => {
      const chunks: Buffer[] = [];
      stream.on('data', (chunk: Buffer) => {
        chunks.push(chunk);
        size += chunk.length;
        if (size > MAX_OUTPUT_BYTES) stop('printed more than 16 MB');
      });
      return () => Buffer.concat(chunks).toString();
    });
    child.on('error', (error) => stop(`could not be started (${error.message})`));
    child.on('close', (code) => {
      clearTimeout(timer);
      resolve({ succeeded: code === 0, stdout: stdout(), stderr: stderr() });
    });
    // A compiler that rejects its flags exits without reading.
    child.stdin.on('error', () => undefined);
    child.stdin.end(input);
  }).catch((error: Error) => {
    throw error instanceof CompilerError ? error : new CompilerError(`could not be started (${error.message})`);
  });
}

function environmentFor(program: Program): NodeJS.ProcessEnv {
  const dropped = [...INCLUDE_PATH_VARIABLES, ...OUTPUT_VARIABLES, 'PATH'];
  const kept = Object.entries(process.env).filter(([name]) => !dropped.includes(name.toUpperCase()));
  // The C locale keeps the messages that we read in English.
  return { ...Object.fromEntries(kept), PATH: program.searchPath.join(delimiter), LC_ALL: 'C' };
}
