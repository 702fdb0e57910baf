import { Disk, type Sighting } from './disk';
import { Sentinels } from './sentinels';

/** A path that a translation unit has asked for, also in vain. */
export interface Lookup {
  readonly path: string;
  sighting: Sighting;
  /** How many readers depend on it. */
  users: number;
}

/** Remembers what each path led to, and finds those that now lead to something else. */
export class Lookups {
  readonly disk = new Disk();
  private readonly byPath = new Map<string, Lookup>();
  private readonly own = new Sentinels<Lookup>();
  private readonly system = new Sentinels<Lookup>();

  get(path: string, isSystem: (path: string) => boolean): Lookup {
    let lookup = this.byPath.get(path);
    if (!lookup) {
      const sentinels = isSystem(path) ? this.system : this.own;
      const sighting = sentinels.rulesOut(path) ? this.disk.nothingAt(path) : this.disk.look(path);
      this.byPath.set(path, (lookup = { path, sighting, users: 0 }));
      sentinels.watch(lookup);
    }
    return lookup;
  }

  all(): Lookup[] {
    return [...this.byPath.values()];
  }

  /** Looks again at the system's paths, or at the others. Gives the number of files and folders looked at. */
  refresh(system: boolean, mayHaveChanged: (now: Sighting, before: Sighting) => void): number {
    const sentinels = system ? this.system : this.own;
    const { size } = sentinels;
    const suspects = sentinels.takeSuspects();
    this.disk.forgetLinks();
    for (const lookup of suspects) {
      const before = lookup.sighting;
      lookup.sighting = this.disk.look(lookup.path);
      sentinels.watch(lookup);
      mayHaveChanged(lookup.sighting, before);
    }
    return size;
  }

  /** Forgets the paths that no reader depends on. */
  sweep(): void {
    for (const { path, users } of this.byPath.values()) if (users === 0) this.byPath.delete(path);
    for (const sentinels of [this.own, this.system]) sentinels.keepOnly(({ users }) => users > 0);
  }
}
