import { dirname } from 'node:path';
import { Subject } from '../insight/subject';
import { clockFrom } from '../preprocessor/clock';
import type { Language } from '../preprocessor/environment';
import type { Edit, FileChange, SourceFile } from '../preprocessor/source-file';
import type { Task } from '../preprocessor/task';
import { BuildFinder, type FoundBuild } from './build-finder';
import { CompilerPool } from './compiler/pool';
import { DiskPoll } from './disk-poll';
import { FileStore, sizeFailure } from './file-store';
import { isInside } from './flags/paths';
import { readSettings, type Settings } from './settings';

/** What the editor or the command line supplies. */
export interface WorkspaceHost {
  /** The workspace's folders. */
  folders(): readonly string[];
  /** Never rejects. */
  settingsFor(folder: string): Promise<Settings>;
  /** Answers may have changed, for a reason other than an edit in a buffer. */
  projectChanged?(): void;
  /** Skips the project's flag files. */
  readonly onlyGivenFlags?: boolean;
}

/** A file that answers are asked for. */
export interface Document {
  /** As the user reached it; `file.path` has its links resolved. */
  readonly path: string;
  readonly file: SourceFile;
  readonly language: Language | undefined;
}

/** A document with all that is needed to answer for it. */
export interface Analysis {
  readonly subject: Subject;
  readonly found: FoundBuild;
  readonly settings: Settings;
}

/** Why a file gets no answers, in words for the user. */
export class UnusableFile extends Error {}

interface Folder {
  readonly settings: Settings;
  readonly finder: BuildFinder;
}

/** The open documents, and the translation units that they are read in. */
export class Workspace {
  /** Goes up whenever an answer may have changed. Paused work from an earlier revision must start again. */
  revision = 0;
  private readonly store = new FileStore({
    edited: (change) => this.fileChanged(change),
    rearranged: () => this.dropAnalyses(),
  });
  private readonly poll = new DiskPoll((concerns) => this.refresh(concerns));
  private readonly compilers = new CompilerPool();
  private readonly clock = clockFrom(process.env.SOURCE_DATE_EPOCH);
  private readonly folders = new Map<string, Promise<Folder>>();
  private readonly finders = new Set<BuildFinder>();
  private readonly analyses = new Map<Document, Analysis>();
  private readonly documents = new Set<Document>();

  constructor(private readonly host: WorkspaceHost) {}

  /** Opens an editor's buffer. */
  open(path: string, text: string, language: Language | undefined): Document {
    const document = { path, language, file: this.store.openBuffer(path, withoutMark(text), readSettings({})) };
    this.documents.add(document);
    return document;
  }

  /** Opens a file on disk. */
  async load(path: string): Promise<Document> {
    const { settings } = await this.folderOf(path);
    const file = this.store.reader(settings).open(path);
    if (!file || 'failure' in file) throw new UnusableFile(file?.failure ?? `There is no file at ${path}.`);
    return this.open(path, file.text, undefined);
  }

  edit({ file }: Document, edit: Edit | string): void {
    const change = typeof edit === 'string' ? file.replace(withoutMark(edit)) : file.edit(edit);
    if (change) this.fileChanged(change);
  }

  close(document: Document): void {
    this.documents.delete(document);
    this.analyses.get(document)?.subject.dispose();
    this.analyses.delete(document);
    this.revision++;
    this.store.closeBuffer(document.file);
    this.store.sweep((file) => [...this.analyses.values()].some(({ subject }) => subject.uses(file)));
  }

  /** Waits for the flags and the compiler. */
  *analyse(document: Document): Task<Analysis> {
    const known = this.analyses.get(document);
    if (known) return known;
    const { path, file, language } = document;
    const { settings, finder } = yield* waitFor(this.folderOf(path));
    const tooLarge = sizeFailure(path, file.text.length, settings.limits);
    if (tooLarge) throw new UnusableFile(tooLarge.failure);
    const found = yield* waitFor(finder.find(path, language));
    // Another request may have got here first.
    const analysis = this.analyses.get(document) ?? {
      found,
      settings,
      subject: new Subject({
        file,
        path,
        build: found.build,
        files: this.store.reader(settings),
        limits: settings.limits,
        clock: this.clock,
      }),
    };
    this.analyses.set(document, analysis);
    return analysis;
  }

  /** Whether a file belongs to the user, so that a quick fix may edit it. */
  owns(path: string): boolean {
    const isOpen = [...this.documents].some(({ file }) => file.path === path);
    return this.host.folders().some((folder) => isInside(path, folder)) || isOpen;
  }

  /** Looks for changes on disk that no watcher has reported, as often as that is cheap. */
  pollDisk(): void {
    this.poll.run([...this.host.folders(), ...[...this.documents].map(({ path }) => dirname(path))]);
  }

  /** A watcher has seen a change, so the next poll must not be put off. */
  suspectDisk(): void {
    this.poll.hurry();
  }

  /** Takes in the changes on disk to flag files, and to the source files that `concerns` accepts. */
  private refresh(concerns: (path: string) => boolean): void {
    const { revision } = this;
    if ([...this.finders].filter((finder) => finder.refresh()).length > 0) this.dropAnalyses();
    this.store.refresh(concerns);
    if (this.revision !== revision) this.host.projectChanged?.();
  }

  /** The settings or the folders have changed. */
  reconfigure(): void {
    this.folders.clear();
    this.finders.clear();
    this.dropAnalyses();
    this.store.sweep(() => false);
    this.host.projectChanged?.();
  }

  private fileChanged(change: FileChange): void {
    this.revision++;
    for (const { subject } of this.analyses.values()) subject.fileChanged(change);
  }

  private dropAnalyses(): void {
    this.revision++;
    for (const { subject } of this.analyses.values()) subject.dispose();
    this.analyses.clear();
  }

  private folderOf(path: string): Promise<Folder> {
    const workspaceFolders = this.host.folders();
    const holders = workspaceFolders.filter((folder) => isInside(path, folder));
    const folder = holders.sort((a, b) => b.length - a.length).at(0) ?? dirname(path);
    let known = this.folders.get(folder);
    if (!known) {
      known = this.host.settingsFor(folder).then((settings) => {
        const { compilers, host } = this;
        const { onlyGivenFlags } = host;
        const finder = new BuildFinder({ folder, workspaceFolders, settings, compilers, onlyGivenFlags });
        this.finders.add(finder);
        return { settings, finder };
      });
      this.folders.set(folder, known);
    }
    return known;
  }
}

function* waitFor<T>(promise: Promise<T>): Task<T> {
  let result: T | undefined;
  yield promise.then((value) => void (result = value));
  return result as T;
}

/** A blank in place of a byte-order mark keeps the editor's columns. */
function withoutMark(text: string): string {
  return text.startsWith('\ufeff') ? ` ${text.slice(1)}` : text;
}
