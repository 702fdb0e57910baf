/** After a look at the disk, this many times its duration pass before the next. */
const REST_FACTOR = 100;
/** A look that is quicker than this is made for every request. */
const FREE_MS = 0.3;

/** Editors watch the workspace at most, and some nothing, so the files in use are also looked at before an answer. */
export class DiskPoll {
  private nextOwn = 0;
  private nextOther = performance.now() + 2000;

  constructor(private readonly refresh: (concerns: (path: string) => boolean) => void) {}

  /** The user's own files are few and change often; the system's are many and seldom do. */
  run(ownFolders: readonly string[]): void {
    const isOwn = (path: string): boolean => ownFolders.some((folder) => path.startsWith(folder));
    this.nextOwn = this.look(this.nextOwn, isOwn);
    this.nextOther = this.look(this.nextOther, (path) => !isOwn(path));
  }

  hurry(): void {
    this.nextOwn = this.nextOther = 0;
  }

  private look(due: number, concerns: (path: string) => boolean): number {
    const start = performance.now();
    if (start < due) return due;
    this.refresh(concerns);
    const end = performance.now();
    return end + Math.max(0, end - start - FREE_MS) * REST_FACTOR;
  }
}
