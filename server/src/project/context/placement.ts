import { basename } from 'node:path';
import type { FileChange } from '../../preprocessor/scan/source-file';
import type { Task } from '../../preprocessor/work/task';
import type { Analysis, Analyst, Document, OwnedAnalysis, Source } from '../analysis';
import { isHeaderPath } from '../flags/language';
import { stemOf } from '../flags/paths';
import { SharedTask } from '../waiting';
import { type Bookmark, occurrencesOf } from './inclusions';
import { searchDisk } from './search';
import { nameOf, namesIn, type Snapshot } from './survey';

/** The context that the user has picked for a file. */
export interface Choice {
  readonly source: Source;
  readonly bookmark: Bookmark;
}

/** What a placement needs of the workspace. */
export interface Surroundings {
  readonly analyst: Analyst;
  /** Those of the open documents, in the order in which they were opened. */
  readonly placements: ReadonlyMap<Document, Placement>;
  /** By the document's path. */
  readonly choices: ReadonlyMap<string, Choice>;
  revision(): number;
  /** A document has its first analysis, or one that takes the place of another. */
  placed(placement: Placement, analysis: Analysis, moved: boolean): void;
}

/** Decides which translation unit an open document is read in, and decides again when there is cause. */
export class Placement {
  readonly isHeader: boolean;
  analysis: OwnedAnalysis | undefined;
  /** Set after a search of the disk that found nothing. */
  fruitless: Snapshot | undefined;
  private doubts = 0;
  private doubtsResolved = 0;
  /** Outlasts the analysis, so that a header stays with its open includer when flags are reloaded. */
  private lastSource: string | undefined;
  private pending: { readonly task: SharedTask; readonly revision: number } | undefined;

  constructor(
    readonly document: Document,
    private readonly surroundings: Surroundings,
  ) {
    this.isHeader = !document.untitled && isHeaderPath(document.path);
  }

  /** The analysis, unless something has happened that may call for another. */
  get certain(): Analysis | undefined {
    return this.doubts === this.doubtsResolved ? this.analysis : undefined;
  }

  get choice(): Choice | undefined {
    return this.surroundings.choices.get(this.document.path);
  }

  *decide(): Task<Analysis> {
    while (!this.certain) {
      const revision = this.surroundings.revision();
      if (this.pending?.revision !== revision || this.pending.task.done) {
        this.pending?.task.abandon();
        this.pending = { task: new SharedTask(this.place()), revision };
      }
      yield* this.pending.task.join();
    }
    return this.certain;
  }

  /** Some file may have begun or ceased to include this one. `onDisk` says that it may be one that is not open. */
  doubt(onDisk = false): void {
    this.doubts++;
    if (onDisk && this.isHeader) this.fruitless = undefined;
  }

  fileChanged(change: FileChange): void {
    if (!this.analysis) return;
    const { source, subject } = this.analysis;
    // Any edit in an includer's unit may change which inclusion is the first with something to read.
    if (source.path !== this.document.path && subject.unit.inclusionsOf(change.file).length > 0) this.doubt();
    subject.fileChanged(change);
  }

  reset(): void {
    this.pending?.task.abandon();
    this.analysis?.dispose();
    this.choice?.bookmark.release();
    this.pending = this.analysis = this.fruitless = undefined;
  }

  /** The sources that the other open documents are read in, best first. */
  openSources(): Record<'ofSources' | 'chosen' | 'ofHeaders' | 'loneHeaders', Source[]> {
    const { path } = this.document;
    const { placements, analyst } = this.surroundings;
    const others = [...placements.values()].filter((other) => other !== this && this.mayBeIncludedBy(other));
    const rank = ({ document }: Placement): number =>
      document.path === this.lastSource ? 2 : stemOf(document.path) === stemOf(path) ? 1 : 0;
    const found: ReturnType<Placement['openSources']> = { ofSources: [], chosen: [], ofHeaders: [], loneHeaders: [] };
    for (const other of others.reverse().sort((a, b) => rank(b) - rank(a))) {
      const source = other.choice?.source ?? other.analysis?.source ?? analyst.ownSourceOf(other.document);
      if (source.path === path) continue;
      if (!other.isHeader) found.ofSources.push(source);
      else if (isHeaderPath(source.path)) found.loneHeaders.push(source);
      else (other.choice ? found.chosen : found.ofHeaders).push(source);
    }
    return found;
  }

  /** The document as `source` sees it, if that includes it. Give it to `discard` unless it is kept. */
  *attempt(source: Source): Task<OwnedAnalysis | undefined> {
    const { document, surroundings } = this;
    const current = this.analysis?.source.path === source.path ? this.analysis : undefined;
    if (source.path === document.path) return current ?? (yield* surroundings.analyst.analyse(document, source));
    if (!current && (yield* this.isKnownToBeLeftOut(source))) return undefined;
    const analysis = current ?? (yield* surroundings.analyst.analyse(document, source));
    let included = false;
    try {
      included = analysis !== undefined && (yield* analysis.subject.inclusions()).length > 0;
      return included ? analysis : undefined;
    } finally {
      if (!included) this.discard(analysis);
    }
  }

  discard(analysis: OwnedAnalysis | undefined): void {
    if (analysis !== this.analysis) analysis?.dispose();
  }

  private *place(): Task<void> {
    const { doubts, choice } = this;
    const chosen = choice && (yield* this.attempt(choice.source));
    const own = this.surroundings.analyst.ownSourceOf(this.document);
    const analysis = chosen ?? (yield* this.findIncluder(own)) ?? ((yield* this.attempt(own)) as OwnedAnalysis);
    try {
      const { subject } = analysis;
      const bookmark = chosen && choice.bookmark;
      // A unit starts with its source file, so it need not run to find that.
      const isStart = analysis.source.path === own.path && !bookmark?.occurrence;
      const inclusions = isStart ? undefined : yield* subject.inclusions();
      const occurrence = inclusions ? (bookmark?.findIn(inclusions) ?? occurrencesOf(inclusions)[0]) : 0;
      this.doubtsResolved = doubts;
      this.adopt(analysis, occurrence);
    } finally {
      this.discard(analysis);
    }
  }

  private adopt(analysis: OwnedAnalysis, occurrence: number): void {
    const former = this.analysis;
    if (analysis === former && analysis.subject.occurrence === occurrence) return;
    this.analysis = analysis;
    this.lastSource = analysis.source.path;
    this.discard(former);
    analysis.subject.turnTo(occurrence);
    this.surroundings.placed(this, analysis, former !== undefined);
  }

  private *findIncluder(own: Source): Task<OwnedAnalysis | undefined> {
    const { analyst } = this.surroundings;
    if (this.document.untitled) return undefined;
    if (!this.isHeader && (yield* analyst.buildOf(own)).listed) return undefined;
    const { ofSources, chosen, ofHeaders, loneHeaders } = this.openSources();
    const present = this.analysis?.source;
    const staying = present && present.path !== own.path && !isHeaderPath(present.path) ? [present] : [];
    const tried = new Set<string>();
    let analysis = yield* this.firstOf([...ofSources, ...chosen, ...staying, ...ofHeaders], tried);
    if (analysis) this.fruitless = undefined;
    else if (!this.fruitless) {
      const { sources, seen } = yield* searchDisk(this.document, analyst);
      analysis = yield* this.firstOf(sources, tried);
      this.fruitless = analysis ? undefined : seen;
      // Units that were run in vain leave their headers behind.
      if (tried.size > 1) analyst.store.sweep();
    }
    return analysis ?? (yield* this.firstOf(loneHeaders, tried));
  }

  private *firstOf(sources: Iterable<Source | undefined>, tried: Set<string>): Task<OwnedAnalysis | undefined> {
    for (const source of sources) {
      if (!source) yield;
      if (!source || tried.has(source.path)) continue;
      tried.add(source.path);
      const analysis = yield* this.attempt(source);
      if (analysis) return analysis;
    }
    return undefined;
  }

  /** For a source file, it takes a sign in the other's text to make running a unit worth while. */
  private mayBeIncludedBy({ document: { file } }: Placement): boolean {
    const { path } = this.document.file;
    if (file.path === path) return false;
    return this.isHeader || (file.text.includes(basename(path)) && namesIn(file.text).includes(nameOf(path)));
  }

  /** Another document may have the unit already. */
  private *isKnownToBeLeftOut(source: Source): Task<boolean> {
    const { placements, analyst } = this.surroundings;
    const unit = [...placements.values()].find(({ analysis }) => analysis?.source.path === source.path)?.analysis
      ?.subject.unit;
    if (!unit) return false;
    yield* unit.settle();
    const { file } = this.document;
    return unit.inclusionsOf(analyst.store.current(file.path) ?? file).length === 0;
  }
}
