import type { Stats } from 'node:fs';
import { dirname } from 'node:path';
import { isSameVersion, isSettled, linkStatsOf, type Sighting } from './disk';
import { statOf } from './flags/paths';

interface Watched {
  readonly path: string;
  readonly sighting: Sighting;
}

/** Paths that stay as they are for as long as one file or folder does. */
interface Sentinel<T> {
  readonly stats: Stats | undefined;
  readonly settled: boolean;
  watched: T[];
}

/**
 * Tells which paths may lead to something else than before, by looking at few. Most lookups fail, and a file cannot
 * appear without changing the nearest folder above it that exists. The target of a link can.
 */
export class Sentinels<T extends Watched> {
  private readonly byPath = new Map<string, Sentinel<T>>();
  /** Folders that do not exist, each with the sentinel that will tell when it does. */
  private readonly absentFolders = new Map<string, Sentinel<T>>();

  get size(): number {
    return this.byPath.size;
  }

  /** Whether nothing can be at the path, as far as is known since the last look. */
  rulesOut(path: string): boolean {
    return this.absentFolders.has(dirname(path));
  }

  watch(item: T): void {
    const { stats, isLink } = item.sighting;
    const sentinel = stats || isLink ? this.at(item.path, stats) : this.forFolder(dirname(item.path));
    sentinel.watched.push(item);
  }

  /** Those that may have changed. They are watched no longer. */
  takeSuspects(): T[] {
    const suspects: T[] = [];
    this.byPath.forEach(({ stats, settled, watched }, path) => {
      if (settled && isSameVersion(statOf(path), stats)) return;
      for (const item of watched) suspects.push(item);
      this.drop(path);
    });
    return suspects;
  }

  keepOnly(isWanted: (item: T) => boolean): void {
    for (const [path, sentinel] of this.byPath) {
      sentinel.watched = sentinel.watched.filter(isWanted);
      if (sentinel.watched.length === 0) this.drop(path);
    }
  }

  private drop(path: string): void {
    this.byPath.delete(path);
    this.absentFolders.clear();
  }

  private forFolder(folder: string): Sentinel<T> {
    const known = this.byPath.get(folder) ?? this.absentFolders.get(folder);
    if (known) return known;
    let nearest = folder;
    while (!linkStatsOf(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
    const sentinel = this.at(nearest, undefined);
    if (nearest !== folder) this.absentFolders.set(folder, sentinel);
    return sentinel;
  }

  private at(path: string, knownStats: Stats | undefined): Sentinel<T> {
    let sentinel = this.byPath.get(path);
    if (!sentinel) {
      const stats = knownStats ?? statOf(path);
      this.byPath.set(path, (sentinel = { stats, settled: isSettled(stats), watched: [] }));
    }
    return sentinel;
  }
}
