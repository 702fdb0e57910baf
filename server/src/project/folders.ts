import { dirname } from 'node:path';
import type { Task } from '../preprocessor/work/task';
import { BuildFinder } from './build-finder';
import { CompilerPool } from './compiler/pool';
import { isInside } from './flags/paths';
import type { Settings } from './settings';
import { waitFor } from './waiting';

export interface FolderHost {
  /** The workspace's folders. */
  folders(): readonly string[];
  /** Never rejects. */
  settingsFor(folder: string): Promise<Settings>;
  /** Skips the project's flag files. */
  readonly onlyGivenFlags?: boolean;
}

export interface Folder {
  readonly path: string;
  readonly settings: Settings;
  readonly finder: BuildFinder;
}

/** The settings and flags of each workspace folder, and of the folder of each file outside them. */
export class Folders {
  private readonly compilers = new CompilerPool();
  private readonly known = new Map<string, { readonly loading: Promise<Folder>; folder?: Folder }>();

  constructor(private readonly host: FolderHost) {}

  get workspace(): readonly string[] {
    return this.host.folders();
  }

  /** The innermost workspace folder that holds a file. */
  holderOf(path: string): string | undefined {
    const holders = this.workspace.filter((folder) => isInside(path, folder));
    return holders.sort((a, b) => b.length - a.length).at(0);
  }

  /** The folder whose settings apply to a file. */
  homeOf(path: string): string {
    return this.holderOf(path) ?? dirname(path);
  }

  *get(path: string): Task<Folder> {
    let known = this.known.get(path);
    if (!known) this.known.set(path, (known = { loading: this.load(path) }));
    return (known.folder ??= yield* waitFor(known.loading));
  }

  get finders(): BuildFinder[] {
    return [...this.known.values()].flatMap(({ folder }) => folder?.finder ?? []);
  }

  keepOnly(paths: readonly string[]): void {
    for (const path of this.known.keys()) if (!paths.includes(path)) this.known.delete(path);
  }

  private async load(path: string): Promise<Folder> {
    const { compilers, host, workspace: workspaceFolders } = this;
    const { onlyGivenFlags } = host;
    const settings = await host.settingsFor(path);
    const finder = new BuildFinder({ folder: path, workspaceFolders, settings, compilers, onlyGivenFlags });
    return { path, settings, finder };
  }
}
