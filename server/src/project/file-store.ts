import type { Stats } from 'node:fs';
import { describeLimit, type Limits } from '../preprocessor/limits';
import { type FileChange, type Files, SourceFile } from '../preprocessor/source-file';
import { decodeText } from './decode';
import { Disk, type Failure, isSameVersion, readBytes, type Sighting } from './disk';

export interface ReadingOptions {
  readonly limits: Limits;
  readonly encoding?: string;
}

export interface StoreListener {
  edited(change: FileChange): void;
  /** A path that was looked up now leads to another file, or to none. */
  rearranged(): void;
}

interface Entry {
  readonly file: SourceFile;
  readonly options: ReadingOptions;
  /** While an editor has it open, the disk does not count. */
  buffers: number;
}

/** Every file that is in use, once, however many paths and translation units lead to it. */
export class FileStore {
  private readonly disk = new Disk();
  /** Every path that was looked up, also in vain. */
  private readonly sightings = new Map<string, Sighting>();
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly listener: StoreListener) {}

  reader(options: ReadingOptions): Files {
    return {
      open: (path) => this.open(path, options),
      bytes: (path, limit) => {
        const { stats } = this.sight(path);
        return stats && readBytes(path, stats, limit);
      },
    };
  }

  openBuffer(path: string, text: string, options: ReadingOptions): SourceFile {
    const { realPath, stats } = this.disk.look(path);
    let entry = this.entries.get(realPath);
    if (entry) this.announce(entry.file.replace(text));
    else {
      entry = { file: new SourceFile(realPath, text, stats?.mtime), options, buffers: 0 };
      this.entries.set(realPath, entry);
      if ([...this.sightings.values()].some((seen) => seen.realPath === realPath)) this.listener.rearranged();
    }
    entry.buffers++;
    return entry.file;
  }

  closeBuffer(file: SourceFile): void {
    const entry = this.entries.get(file.path);
    if (entry && --entry.buffers === 0 && !this.reload(entry, this.disk.look(file.path).stats)) {
      this.listener.rearranged();
    }
  }

  /** Takes in what has changed on disk among the paths that `concerns` accepts. */
  refresh(concerns: (path: string) => boolean): void {
    this.disk.forgetLinks();
    let rearranged = false;
    for (const [path, before] of this.sightings) {
      if (!concerns(path)) continue;
      const now = this.disk.look(path);
      if (now.realPath === before.realPath && isSameVersion(now.stats, before.stats)) continue;
      this.sightings.set(path, now);
      const entry = now.realPath === before.realPath ? this.entries.get(now.realPath) : undefined;
      if (!entry || (entry.buffers === 0 && !this.reload(entry, now.stats))) rearranged = true;
    }
    if (rearranged) this.listener.rearranged();
  }

  /** Drops the files that nothing uses any more. */
  sweep(isUsed: (file: SourceFile) => boolean): void {
    const dropped = new Set<string>();
    for (const [realPath, { file, buffers }] of this.entries) if (buffers === 0 && !isUsed(file)) dropped.add(realPath);
    for (const realPath of dropped) this.entries.delete(realPath);
    for (const [path, { realPath }] of this.sightings) {
      if (this.entries.size === 0 || dropped.has(realPath)) this.sightings.delete(path);
    }
  }

  private open(path: string, options: ReadingOptions): SourceFile | Failure | undefined {
    const { realPath, stats } = this.sight(path);
    const entry = this.entries.get(realPath);
    if (entry || !stats) return entry?.file;
    const text = readText(path, stats, options);
    if (typeof text !== 'string') return text;
    const file = new SourceFile(realPath, text, stats.mtime);
    this.entries.set(realPath, { file, options, buffers: 0 });
    return file;
  }

  private sight(path: string): Sighting {
    let sighting = this.sightings.get(path);
    if (!sighting) this.sightings.set(path, (sighting = this.disk.look(path)));
    return sighting;
  }

  /** False if the file can no longer be read, and so has been dropped. */
  private reload(entry: Entry, stats: Stats | undefined): boolean {
    const { file } = entry;
    const text = stats && readText(file.path, stats, entry.options);
    if (typeof text !== 'string') return !this.entries.delete(file.path);
    file.modified = stats?.mtime;
    this.announce(file.replace(text));
    return true;
  }

  private announce(change: FileChange | undefined): void {
    if (change) this.listener.edited(change);
  }
}

export function sizeFailure(path: string, size: number, limits: Limits): Failure | undefined {
  if (size <= limits.fileSize * 2 ** 20) return undefined;
  return { failure: `${path} is too large. ${describeLimit('fileSize', limits)}` };
}

function readText(path: string, stats: Stats, { limits, encoding }: ReadingOptions): string | Failure {
  const bytes = sizeFailure(path, stats.size, limits) ?? readBytes(path, stats, Infinity);
  return 'failure' in bytes ? bytes : decodeText(bytes, encoding);
}
