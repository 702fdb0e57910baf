import type { Stats } from 'node:fs';
import { dirname } from 'node:path';
import { Disk, isSameVersion, isSettled, type Sighting } from './disk';
import { statOf } from './flags/paths';

/** A path that a translation unit has asked for, also in vain. */
export interface Lookup {
  readonly path: string;
  readonly system: boolean;
  sighting: Sighting;
  /** How many readers depend on it. */
  users: number;
}

/** Paths that stay as they are for as long as one file or folder does. */
interface Sentinel {
  readonly stats: Stats | undefined;
  readonly settled: boolean;
  readonly lookups: Set<Lookup>;
}

/** Remembers what each path led to, and finds those that now lead to something else. */
export class Lookups {
  readonly disk = new Disk();
  private readonly byPath = new Map<string, Lookup>();
  private readonly own = new Map<string, Sentinel>();
  private readonly system = new Map<string, Sentinel>();

  get(path: string, isSystem: (path: string) => boolean): Lookup {
    let lookup = this.byPath.get(path);
    if (!lookup) {
      lookup = { path, system: isSystem(path), sighting: this.disk.look(path), users: 0 };
      this.byPath.set(path, lookup);
      this.watch(lookup);
    }
    return lookup;
  }

  all(): Lookup[] {
    return [...this.byPath.values()];
  }

  /** Looks again at the system's paths, or at the others. Gives the number of files and folders looked at. */
  refresh(system: boolean, mayHaveChanged: (now: Sighting, before: Sighting) => void): number {
    const sentinels = this.sentinels(system);
    const suspects: Lookup[] = [];
    const { size } = sentinels;
    for (const [path, { stats, settled, lookups }] of sentinels) {
      if (settled && isSameVersion(statOf(path), stats)) continue;
      for (const lookup of lookups) suspects.push(lookup);
      sentinels.delete(path);
    }
    this.disk.forgetLinks();
    for (const lookup of suspects) {
      const before = lookup.sighting;
      lookup.sighting = this.disk.look(lookup.path);
      this.watch(lookup);
      mayHaveChanged(lookup.sighting, before);
    }
    return size;
  }

  /** Forgets the paths that no reader depends on. */
  sweep(): void {
    for (const lookup of this.byPath.values()) {
      if (lookup.users > 0) continue;
      this.byPath.delete(lookup.path);
      const [sentinels, path] = [this.sentinels(lookup.system), sentinelPathOf(lookup)];
      const { lookups } = sentinels.get(path) as Sentinel;
      lookups.delete(lookup);
      if (lookups.size === 0) sentinels.delete(path);
    }
  }

  private watch(lookup: Lookup): void {
    const [sentinels, path] = [this.sentinels(lookup.system), sentinelPathOf(lookup)];
    let sentinel = sentinels.get(path);
    if (!sentinel) {
      const stats = lookup.sighting.stats ?? statOf(path);
      sentinels.set(path, (sentinel = { stats, settled: isSettled(stats), lookups: new Set() }));
    }
    sentinel.lookups.add(lookup);
  }

  private sentinels(system: boolean): Map<string, Sentinel> {
    return system ? this.system : this.own;
  }
}

/** Most lookups fail, and a file cannot appear without changing its folder. The target of a link can. */
function sentinelPathOf({ path, sighting }: Lookup): string {
  return sighting.stats || sighting.isLink ? path : dirname(path);
}
