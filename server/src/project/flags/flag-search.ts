/** Finds where a file's flags come from. */

import type { Host, PathRules } from '../../host';
import type { Language } from '../../preprocessor/compilation/build';
import { isHeaderPath, languageOfPath } from '../compiler/language';
import { distinctPaths, foldersUpFrom } from '../files/paths';
import { type Command, readCommand } from './command';
import { splitProgram } from './command-line';
import { Database, type Entry } from './database';
import { type FlagFiles, orWarn } from './flag-files';
import { parseProperties, type Properties } from './properties';

export interface ProjectFlags {
  readonly command: Command;
  /** For the user: the flag file, or what stands in for it. */
  readonly from: string;
  readonly listed?: boolean;
  /** The source file whose entry is borrowed. */
  readonly lender?: string;
  readonly guessedDirectories?: readonly string[];
  /** The folders that came with the flag file, from which no program may be run. */
  readonly projectFolders?: readonly string[];
}

/** A flag file, and the folder whose files it serves. */
interface Place {
  readonly path: string;
  readonly root: string;
}

interface FoundDatabase {
  readonly database: Database;
  readonly root: string;
}

const DATABASE = 'compile_commands.json';
const FLAGS = 'compile_flags.txt';
const PROPERTIES = 'c_cpp_properties.json';
const BUILD_FOLDER = /^(?:[._]?build(?:dir|[-_.].*)?|cmake-build-.*|out)$/i;
const OF_INTEREST = new RegExp(`${BUILD_FOLDER.source}|^(?:${DATABASE}|${FLAGS}|.vscode|include)$`, 'i');

/** Keeps all that it reads: make a new one when `files` has changed. */
export class FlagSearch {
  private readonly databases = new Map<string, Loaded<Database>>();
  private readonly properties = new Map<string, Loaded<Properties>>();
  private readonly host: Host;
  private readonly paths: PathRules;

  constructor(
    private readonly folder: string,
    private readonly files: FlagFiles,
    /** The database, or its folder, that a setting names. */
    private readonly namedDatabase?: string,
  ) {
    this.host = files.host;
    this.paths = files.host.paths;
  }

  flagsFor(path: string, hint: Language | undefined, warnings: string[]): ProjectFlags {
    const folders = this.foldersAbove(path);
    let nearest: FoundDatabase | undefined;
    for (const found of this.databasesFor(folders, warnings)) {
      const entry = found.database.entryFor(path);
      const flags = entry && this.fromEntry(found, entry, true, warnings);
      if (flags) return flags;
      if (!entry && this.belongsToProject(found)) nearest ??= found;
      // Databases list sources, so a header is not worth loading another for.
      if (nearest && (isHeaderPath(path) || this.namedDatabase)) break;
    }
    // A database that does not list the file yields to a flag file that lies nearer to it.
    const reach = nearest ? folders.indexOf(nearest.root) : -1;
    const nearer = nearest ? this.fromPlainFiles(folders.slice(0, Math.max(0, reach)), warnings) : undefined;
    const lender = nearer ? undefined : nearest?.database.nearestEntry(path, languageOfPath(path) ?? hint);
    return (
      nearer ??
      (nearest && lender && this.fromEntry(nearest, lender, false, warnings)) ??
      this.fromPlainFiles(folders, warnings) ??
      this.guess(path)
    );
  }

  sourcesNear(path: string): readonly string[] {
    for (const found of this.databasesFor(this.foldersAbove(path), [])) {
      if (this.belongsToProject(found)) return found.database.sources;
    }
    return [];
  }

  /** A database in a folder that many projects share, such as `~/build`, must list something of this one. */
  private belongsToProject({ database, root }: FoundDatabase): boolean {
    const { paths, environment } = this.host;
    const common = [environment.homeFolder(), environment.temporaryFolder(), paths.dirname(root)];
    if (!common.some((folder) => paths.same(folder, root))) return true;
    const prefix = paths.key(paths.join(this.folder, paths.separator));
    return database.sources.some((source) => paths.key(source).startsWith(prefix));
  }

  /** Nearest first: the file's parents, those of what it links to, and for a file elsewhere the workspace's. */
  private foldersAbove(path: string): string[] {
    const { paths, disk } = this.host;
    const starts = [paths.dirname(path), paths.dirname(disk.realPath(path)), this.folder];
    return distinctPaths(
      paths,
      starts.flatMap((start) => foldersUpFrom(paths, start)),
    );
  }

  private *databasesFor(folders: string[], warnings: string[]): Generator<FoundDatabase> {
    for (const { path, root } of this.databasePlaces(folders, warnings)) {
      const database = load(this.databases, this.paths.key(path), warnings, () => Database.read(path, this.files));
      if (database && database.sources.length > 0) yield { database, root };
    }
  }

  private *databasePlaces(folders: string[], warnings: string[]): Generator<Place> {
    if (this.namedDatabase) {
      const named = this.paths.resolve(this.folder, this.namedDatabase);
      const isFile = this.host.disk.stat(named)?.isFile() ?? /\.json$/i.test(named);
      const path = isFile ? named : this.paths.join(named, DATABASE);
      if (!this.host.disk.stat(path))
        warnings.push(`${path}, which macroInsight.compileCommands names, does not exist.`);
      yield { path, root: this.paths.dirname(path) };
    }
    for (const root of folders) {
      const names = this.files.names(root, OF_INTEREST);
      if (this.holds(root, DATABASE)) yield { path: this.paths.join(root, DATABASE), root };
      // A fault in the properties is reported only if their turn comes.
      for (const path of this.propertiesIn(root, [])?.databases ?? []) yield { path, root };
      const paths = names.filter((name) => BUILD_FOLDER.test(name)).flatMap((name) => this.databasesIn(root, name));
      const rank = (path: string): number =>
        this.paths.same(path, this.paths.join(root, 'build', DATABASE))
          ? Number.MAX_SAFE_INTEGER
          : (this.host.disk.stat(path)?.mtimeMs ?? 0);
      for (const path of paths.sort((first, second) => rank(second) - rank(first))) yield { path, root };
    }
  }

  /** The databases in a build folder, and in its folders for each configuration. */
  private databasesIn(root: string, name: string): string[] {
    const folder = this.paths.join(root, name);
    const parents = this.paths.same(name, 'out')
      ? [folder, this.paths.join(folder, 'build')]
      : /^build$/i.test(name)
        ? [folder]
        : [];
    const children = parents.flatMap((parent) =>
      this.files.subfolders(parent).map((child) => this.paths.join(parent, child)),
    );
    return [folder, ...children]
      .map((place) => this.paths.join(place, DATABASE))
      .filter((path) => this.files.exists(path));
  }

  private holds(folder: string, name: string): boolean {
    return this.files.names(folder, OF_INTEREST).some((found) => this.paths.same(found, name));
  }

  private fromEntry(
    { database, root }: FoundDatabase,
    entry: Entry,
    listed: boolean,
    warnings: string[],
  ): ProjectFlags | undefined {
    const words = orWarn(warnings, () => database.wordsOf(entry));
    if (!words) return undefined;
    const written = { ...splitProgram(words), directory: entry.directory, source: entry.path };
    return {
      command: readCommand(written, this.files, warnings),
      from: database.path,
      listed,
      lender: listed ? undefined : entry.path,
      projectFolders: [
        root,
        this.paths.dirname(database.path),
        this.paths.dirname(this.host.disk.realPath(database.path)),
      ],
    };
  }

  private fromPlainFiles(folders: readonly string[], warnings: string[]): ProjectFlags | undefined {
    for (const root of folders) {
      const path = this.paths.join(root, FLAGS);
      const text = this.holds(root, FLAGS) ? orWarn(warnings, () => this.files.read(path)) : undefined;
      if (text === undefined) continue;
      const lines = text.split(/[\r\n]+/).map((line) => line.trim());
      const args = lines.filter((line) => line !== '' && !line.startsWith('#'));
      return {
        command: readCommand({ args, directory: root }, this.files, warnings),
        from: path,
        projectFolders: [root],
      };
    }
    for (const root of folders) {
      const properties = this.propertiesIn(root, warnings);
      if (!properties) continue;
      const written = { program: properties.compiler, args: properties.compilerArgs, directory: root };
      const command = readCommand(written, this.files, warnings);
      return {
        command: { ...command, flags: [...properties.flags, ...command.flags] },
        from: this.paths.join(root, '.vscode', PROPERTIES),
        guessedDirectories: properties.subfolders(warnings),
        projectFolders: [root],
      };
    }
    return undefined;
  }

  private propertiesIn(root: string, warnings: string[]): Properties | undefined {
    if (!this.holds(root, '.vscode')) return undefined;
    const path = this.paths.join(root, '.vscode', PROPERTIES);
    return load(this.properties, this.paths.key(path), warnings, () => {
      const text = this.files.read(path);
      return text === undefined ? undefined : parseProperties(this.host, text, path, root);
    });
  }

  private guess(path: string): ProjectFlags {
    const include = this.holds(this.folder, 'include') ? [`-I${this.paths.join(this.folder, 'include')}`] : [];
    return {
      command: { flags: include, directory: this.folder },
      from: 'defaults (no flag file found)',
      guessedDirectories: [this.paths.dirname(path), this.folder],
    };
  }
}

interface Loaded<T> {
  readonly value: T | undefined;
  readonly warnings: readonly string[];
}

/** Reads a file once, and repeats its warnings to each caller. */
function load<T extends Database | Properties>(
  cache: Map<string, Loaded<T>>,
  key: string,
  warnings: string[],
  read: () => T | undefined,
): T | undefined {
  let loaded = cache.get(key);
  if (!loaded) {
    const faults: string[] = [];
    const value = orWarn(faults, read);
    loaded = { value, warnings: value instanceof Database ? value.warnings : faults };
    cache.set(key, loaded);
  }
  warnings.push(...loaded.warnings);
  return loaded.value;
}
