import type { SourceFile } from '../scan/source-file';

/** How the preprocessor reaches files. Open buffers come before the disk. */
export interface Files {
  /** The one object for the regular file at `path`, a message if it cannot be read, or nothing if there is none. */
  open(path: string): SourceFile | { readonly failure: string } | undefined;
  /** Up to `limit` bytes of a file, for `#embed`; a message or nothing as for `open`. */
  bytes(path: string, limit: number): Uint8Array | { readonly failure: string } | undefined;
}
