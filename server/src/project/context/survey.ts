import type { FileStats, Host, PathRules } from '../../host';
import { detach } from '../../preprocessor/scan/directive';
import { languageOfPath } from '../compiler/language';
import { foldersUpFrom, repositoryOf } from '../files/paths';
import { isSameVersion, readBytes } from '../files/reading';

const MOST_BYTES_PER_FILE = 2 ** 20;
const MOST_FILES = 50_000;
const SKIPPED_FOLDER = /^(?:\.|node_modules$|CMakeFiles$)/;
const FRAGMENT = /\.(?:h|in[cl]|def|x|tbl)$/i;
/** A `#define` may hold the operand of a computed `#include`. */
const MENTION = /#[ \t]*(?:include\w*|import|define[ \t]+\w+)[ \t]*["<]([^">\r\n]{1,1000})[">]/g;

/** A quick search of the files around one file, without preprocessing: which there are, and which names they include. */
export class Survey {
  /** All that was looked at. */
  readonly seen: Snapshot;
  private readonly mentions = new Map<string, readonly string[]>();
  private readonly files: string[] = [];
  /** In order of their distance from the first. */
  private readonly folders: Set<string>;
  private readonly unlisted: Iterator<string>;
  private listedCount = 0;

  constructor(
    readonly host: Host,
    path: string,
    /** The folder that the survey stays in. */
    private readonly top: string,
    /** The text of a file that is in memory, with its unsaved edits. */
    private readonly bufferAt: (path: string) => string | undefined,
    /** The time to spend on the disk. After it, there seem to be no more files. */
    private timeLeftMs: number,
  ) {
    this.seen = new Snapshot(host);
    this.folders = new Set([host.paths.dirname(path)]);
    this.unlisted = this.folders.values();
  }

  /** The sources and headers in so many of the nearest folders. It yields to pause. */
  *filesNear(folderCount: number): Generator<undefined, readonly string[]> {
    const hasMore = (): boolean => this.listedCount < Math.min(folderCount, this.folders.size);
    for (; hasMore() && this.files.length < MOST_FILES; this.listedCount++) {
      const folder = this.unlisted.next().value as string;
      this.timed(() => this.list(folder));
      yield;
    }
    return this.files;
  }

  /** In the form of `nameOf`. */
  namesIn(path: string): readonly string[] {
    let names = this.mentions.get(path);
    if (!names) this.mentions.set(path, (names = this.timed(() => namesIn(this.textOf(path))) ?? []));
    return names;
  }

  private list(folder: string): void {
    this.seen.take(folder);
    for (const entry of this.host.disk.entries(folder)) {
      const { name } = entry;
      if (entry.isDirectory()) {
        if (!SKIPPED_FOLDER.test(name)) this.folders.add(this.host.paths.join(folder, name));
      } else if (FRAGMENT.test(name) || languageOfPath(name)) this.files.push(this.host.paths.join(folder, name));
    }
    if (folder.length > this.top.length) this.folders.add(this.host.paths.dirname(folder));
  }

  private textOf(path: string): string {
    const stats = this.seen.take(path);
    const buffer = this.bufferAt(path);
    if (buffer !== undefined || !stats) return buffer ?? '';
    const bytes = readBytes(this.host.disk, path, stats, MOST_BYTES_PER_FILE);
    return 'failure' in bytes ? '' : this.host.text.decode(bytes);
  }

  private timed<T>(work: () => T): T | undefined {
    if (this.timeLeftMs <= 0) return undefined;
    const start = this.host.uptimeMs();
    const result = work();
    this.timeLeftMs -= this.host.uptimeMs() - start;
    return result;
  }
}

/** The times and sizes of some files and folders, to tell later whether any has changed. */
export class Snapshot {
  private readonly versions = new Map<string, { readonly path: string; readonly stats: FileStats | undefined }>();

  constructor(private readonly host: Host) {}

  get size(): number {
    return this.versions.size;
  }

  has(path: string): boolean {
    return this.versions.has(this.host.paths.key(path));
  }

  take(path: string): FileStats | undefined {
    const stats = this.host.disk.stat(path);
    this.versions.set(this.host.paths.key(path), { path, stats });
    return stats;
  }

  isOutdated(): boolean {
    for (const { path, stats } of this.versions.values())
      if (!isSameVersion(this.host.disk.stat(path), stats)) return true;
    return false;
  }
}

/** The names of the files that a text seems to include. */
export function namesIn(text: string): string[] {
  return Array.from(text.matchAll(MENTION), ([, path]) => detach(nameOf(path)));
}

/** Whether a file's name occurs anywhere in a text. */
export function mayMention(paths: PathRules, text: string, path: string): boolean {
  return paths.key(text).includes(paths.key(paths.basename(path)));
}

/** Without its folder, and in one case, since some file systems ignore it. */
export function nameOf(path: string): string {
  return path.replace(/^.*[\\/]/s, '').toLowerCase();
}

/** What stands for the workspace of a file outside it: its repository, the parent of `include` and `src`, or its folder. */
export function projectAround(host: Host, path: string): string {
  const { paths, disk } = host;
  const folders = foldersUpFrom(paths, paths.dirname(path));
  const include = folders.find((folder) => paths.same(paths.basename(folder), 'include'));
  const parent = include && disk.exists(paths.join(include, '../src')) ? paths.dirname(include) : undefined;
  // `/usr` has both, and is no project.
  return repositoryOf(host, path) ?? (parent === '/usr' ? undefined : parent) ?? folders[0];
}
