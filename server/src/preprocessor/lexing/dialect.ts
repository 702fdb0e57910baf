/** The rules that differ between standards and compilers. */
export interface Dialect {
  /** Equal for dialects that read text alike, so that they share scans. */
  readonly key: string;
  readonly cplusplus: boolean;
  /** The standard's year: 1989, 1999, 2011, 2017 or 2023 for C; 1998 to 2026 for C++. */
  readonly year: number;
  /** `-std=c…` rather than `-std=gnu…`. */
  readonly strict: boolean;
  readonly clang: boolean;
  readonly trigraphs: boolean;
  readonly digraphs: boolean;
  readonly lineComments: boolean;
  readonly dollars: boolean;
  readonly rawStrings: boolean;
  /** `u"…"`, `U"…"` and `u8"…"`. */
  readonly unicodeLiterals: boolean;
  readonly utf8Characters: boolean;
  readonly literalSuffixes: boolean;
  readonly digitSeparators: boolean;
  /** `p+` and `p-` continue any number. In Clang they always continue a hexadecimal one. */
  readonly hexFloats: boolean;
  /** `::` is one token. */
  readonly scopeToken: boolean;
  readonly elifdef: boolean;
  /** C++'s `and`, `not` and the like. */
  readonly namedOperators: boolean;
  /** `true` is 1 in a condition. */
  readonly booleans: boolean;
  readonly unsignedUtf8Characters: boolean;
  /** Clang's `-fms-extensions`. */
  readonly microsoft: boolean;
}

export interface Standard {
  readonly cplusplus: boolean;
  readonly year: number;
  readonly strict?: boolean;
  /** Clang's major version; leave it out for GCC. */
  readonly clang?: number;
  /** GCC's major version, if it is not the newest. */
  readonly gcc?: number;
  readonly flags?: readonly string[];
}

export function makeDialect({ cplusplus, year, strict = false, clang, gcc = Infinity, flags = [] }: Standard): Dialect {
  const since = (c: number, cpp: number): boolean => year >= (cplusplus ? cpp : c);
  const option = (name: string, otherwise: boolean): boolean => {
    const last = flags.findLast((flag) => flag === `-f${name}` || flag === `-fno-${name}` || flag === `-${name}`);
    return last === undefined ? otherwise : !last.startsWith('-fno-');
  };
  const isClang = clang !== undefined;
  const gnuC99 = !cplusplus && !strict && year >= 1999;
  const gccBefore = (version: number): boolean => !isClang && gcc < version;
  const rules = {
    cplusplus,
    year,
    strict,
    clang: isClang,
    trigraphs: option('trigraphs', strict && !since(gccBefore(14) ? Infinity : 2023, 2017)),
    digraphs: option('digraphs', !strict || since(1994, 1998)),
    lineComments: !strict || since(1999, 1998),
    dollars: option('dollars-in-identifiers', true),
    rawStrings: option('raw-string-literals', since(Infinity, 2011) || (gnuC99 && (clang ?? Infinity) >= 19)),
    unicodeLiterals: since(2011, 2011) || (gnuC99 && !isClang),
    utf8Characters: since(2023, 2017),
    literalSuffixes: since(Infinity, 2011),
    digitSeparators: since(2023, 2014),
    hexFloats: isClang ? since(1999, Infinity) : !strict || since(1999, 2017),
    scopeToken: since(2023, 1998) || (isClang ? clang >= 17 : !strict),
    elifdef: isClang || !strict || since(2023, 2023),
    namedOperators: cplusplus && option('operator-names', true),
    booleans: since(gccBefore(13) ? Infinity : 2023, 1998),
    unsignedUtf8Characters: since(2023, gccBefore(13) ? Infinity : 2020),
    microsoft: isClang && option('ms-extensions', false),
  };
  return { ...rules, key: Object.values(rules).join() };
}
