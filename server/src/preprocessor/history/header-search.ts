import type { Build, IncludeDirectory } from '../compilation/build';
import type { Files } from '../compilation/files';
import { TokenKind, type Tokens } from '../lexing/token';
import type { FoundFile, Inclusion } from './stretch';

export interface HeaderName {
  readonly name: string;
  readonly angled: boolean;
  /** How many tokens spelt it. */
  readonly length: number;
}

export type SearchResult = FoundFile | { readonly failure: string } | undefined;

/** Reads `"name"` or `<name>` from the start of tokens whose macros are expanded. */
export function readHeaderName(tokens: Tokens): HeaderName | undefined {
  const first = tokens.at(0);
  if (!first) return undefined;
  if (first.kind === TokenKind.HeaderName || (first.kind === TokenKind.String && /^".*"$/.test(first.text))) {
    return { name: first.text.slice(1, -1), angled: first.text.startsWith('<'), length: 1 };
  }
  const close = tokens.findIndex((token) => token.text === '>');
  if (first.text !== '<' || close < 0) return undefined;
  const pieces = tokens.slice(1, close).map((token) => (token.spaceBefore ? ' ' : '') + token.text);
  return { name: pieces.join(''), angled: true, length: close + 1 };
}

export function spellHeaderName({ name, angled }: HeaderName): string {
  return angled ? `<${name}>` : `"${name}"`;
}

/** With its last slash; empty for a bare name. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

export function baseNameOf(path: string): string {
  return path.slice(folderOf(path).length);
}

export function isAbsolute(path: string): boolean {
  return /^(?:[A-Za-z]:)?[\\/]/.test(path);
}

/** Finds headers in the compilers' order. */
export class HeaderSearch {
  private readonly directories: readonly IncludeDirectory[];
  private readonly known = new Map<string, SearchResult>();

  constructor(
    private readonly build: Build,
    private readonly files: Files,
    private readonly clang: boolean,
  ) {
    this.directories = [...build.quoteDirectories, ...build.searchDirectories];
  }

  find({ name, angled }: HeaderName, includer: Inclusion, next: boolean): SearchResult {
    if (isAbsolute(name)) return this.open(name, name, -1, false);
    const { found } = includer;
    if (next && found.nextDirectory >= 0) return this.search(name, found.nextDirectory);
    if (angled) return this.search(name, this.build.quoteDirectories.length);
    const spelling = (folderOf(found.spelling) || (this.clang ? './' : '')) + name;
    // From a file found beside its includer, GCC's #include_next searches the whole list.
    const beside = this.open(
      folderOf(found.path) + name,
      spelling,
      this.clang ? found.nextDirectory : 0,
      includer.system,
    );
    return beside ?? this.search(name, 0);
  }

  private search(name: string, start: number): SearchResult {
    const key = `${start}:${name}`;
    let result = this.known.get(key);
    for (let i = start; result === undefined && i < this.directories.length; i++) {
      const { path, spelling, system } = this.directories[i];
      result = this.open(`${path}/${name}`, `${spelling}${spelling.endsWith('/') ? '' : '/'}${name}`, i + 1, system);
      if (result) this.known.set(key, result);
    }
    return result;
  }

  private open(path: string, spelling: string, nextDirectory: number, system: boolean): SearchResult {
    const file = this.files.open(path);
    if (!file || 'failure' in file) return file;
    // GCC takes a system header's real path where that is shorter.
    if (system && !this.clang && file.path.length < spelling.length) path = spelling = file.path;
    return { file, path, spelling, nextDirectory, system };
  }
}
