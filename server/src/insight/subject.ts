import type { Directive } from '../preprocessor/directive';
import type { DirectiveScan } from '../preprocessor/directive-scan';
import { countWhile } from '../preprocessor/sorted';
import { type FileChange, type Files, SourceFile } from '../preprocessor/source-file';
import type { Inclusion } from '../preprocessor/stretch';
import type { Task } from '../preprocessor/task';
import { Unit, type UnitOptions } from '../preprocessor/unit';

/** One reading of a file, in a settled translation unit. It holds until the next edit. */
export interface Reading {
  readonly unit: Unit;
  readonly inclusion: Inclusion;
  /** Whether an inactive branch has been taken as active to get here. */
  readonly inactive: boolean;
}

/** Each costs as much memory as the unit itself. */
const MOST_VARIANTS = 2;

/** A file as one translation unit sees it. Every feature takes one. */
export class Subject {
  readonly unit: Unit;
  /** Units that take an inactive branch as active, by the index of its directive. */
  private readonly variants = new Map<number, Unit>();

  constructor(
    options: UnitOptions,
    /** The source file of the unit, or a header that it includes. */
    readonly file: SourceFile = options.file,
    /** Which of the file's inclusions, from 0. */
    readonly occurrence = 0,
  ) {
    this.unit = new Unit(options);
  }

  get scan(): DirectiveScan {
    return this.file.scan(this.unit.dialect);
  }

  /** For a header, the caller must know that the unit includes it. */
  *reading(): Task<Reading> {
    return yield* this.readingIn(this.unit);
  }

  /** A reading in which the code at `offset` is active, or in which the directive there is reached. */
  *readingAt(offset: number): Task<Reading> {
    const reading = yield* this.reading();
    const branch = branchAround(this.scan, offset);
    if (!branch) return reading;
    const stretch = reading.inclusion.stretchAt(branch.end);
    if (stretch.after === branch.index && stretch.active) return reading;
    return yield* this.readingIn(this.variantFor(branch, reading.inclusion));
  }

  fileChanged(change: FileChange): void {
    this.unit.fileChanged(change);
    const inCodeOnly = [...change.directives.values()].every(({ added, removed }) => !added.length && !removed.length);
    if (inCodeOnly) for (const variant of this.variants.values()) variant.fileChanged(change);
    else this.dropVariants(0);
  }

  /** A subject with its own copy of the file, on which edits can be tried. */
  copy(): Subject {
    const { options } = this.unit;
    const file = new SourceFile(this.file.path, this.file.text, this.file.modified);
    const swap = <T>(found: T): T | SourceFile => (found === this.file ? file : found);
    const files: Files = { open: (path) => swap(options.files.open(path)), bytes: options.files.bytes };
    return new Subject({ ...options, files, file: swap(options.file) }, file, this.occurrence);
  }

  uses(file: SourceFile): boolean {
    return [this.unit, ...this.variants.values()].some((unit) => unit.inclusionsOf(file).length > 0);
  }

  dispose(): void {
    this.unit.dispose();
    this.dropVariants(0);
  }

  private *readingIn(unit: Unit): Task<Reading> {
    yield* unit.settle();
    const inclusions = unit.inclusionsOf(this.file);
    const inclusion = inclusions[Math.min(this.occurrence, inclusions.length - 1)];
    return { unit, inclusion, inactive: unit !== this.unit };
  }

  private variantFor(branch: Directive, { ordinal }: Inclusion): Unit {
    let variant = this.variants.get(branch.index);
    if (!variant) {
      this.dropVariants(MOST_VARIANTS - 1);
      variant = new Unit({ ...this.unit.options, assumed: { inclusion: ordinal, branch: branch.index } });
      this.variants.set(branch.index, variant);
    }
    return variant;
  }

  private dropVariants(keep: number): void {
    for (const [branch, variant] of this.variants) {
      if (this.variants.size <= keep) return;
      variant.dispose();
      this.variants.delete(branch);
    }
  }
}

/** The `#if`, `#elif` or `#else` of the innermost branch that holds `offset`. A conditional's own lines lie outside it. */
export function branchAround(scan: DirectiveScan, offset: number): Directive | undefined {
  const { directives } = scan;
  const own = scan.directiveAt(offset);
  const start = own && own.opener >= 0 ? own.opener : countWhile(directives, ({ end }) => end < offset);
  for (let index = start - 1; index >= 0; index--) {
    const { opener, keyword } = directives[index];
    if (opener < 0) continue;
    if (keyword !== 'endif') return directives[index];
    index = opener;
  }
  return undefined;
}
