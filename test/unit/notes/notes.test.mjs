/** The notes that are no warnings: each in several spellings, and the look-alikes that earn none. */
import { describe, expect, test } from 'vitest';
import { codesOf, lines, useLines } from './snippets.mjs';

const open = useLines();
const QUOTE = '#define QUOTE(x) #x';
const JOIN = '#define JOIN(a, b) a ## b';

async function codesAt(source) {
  const document = await open(source.replace('QUOTE ¶', `${QUOTE} ¶`).replace('JOIN ¶', `${JOIN} ¶`));
  return codesOf((await document.expansion())?.notes ?? []);
}

/** `QUOTE ¶` and `JOIN ¶` stand for those macros' definitions. */
function rule(code, given, withheld) {
  describe(code, () => {
    test.each(given)('is given for %s', async (source) => expect(await codesAt(source)).toContain(code));
    test.each(withheld)('is not given for %s', async (source) => expect(await codesAt(source)).not.toContain(code));
  });
}

rule(
  'operand-not-expanded',
  lines`
    QUOTE ¶ «QUOTE(__LINE__)»
    QUOTE ¶ #define MAJOR 1 ¶ «QUOTE(v MAJOR)»
    QUOTE ¶ #define F(x) x ¶ «QUOTE(F(1))»
    QUOTE ¶ #define PORT 1 ¶ #define TEXT "port " QUOTE(PORT) ¶ «TEXT»
    QUOTE ¶ #include <limits.h> ¶ «QUOTE(INT_MAX)»
    JOIN ¶ #define PREFIX my ¶ «JOIN(PREFIX, _init)»
    JOIN ¶ #define UNIQUE(n) JOIN(n, __COUNTER__) ¶ int «UNIQUE(t)»;
    #define UNIQUE(n) n ## __LINE__ ¶ int «UNIQUE(t)»;
    #define NAME(a, b) a ## _ ## b ## _t ¶ #define BITS 8 ¶ «NAME(BITS, u)»
    QUOTE ¶ #define PORT 1 ¶ QUOTE(«PORT»)
    JOIN ¶ #define PORT 1 ¶ JOIN(p, «PORT»)
    #define PORT 1 ¶ #define P(x) x ## «PORT»`,
  lines`
    QUOTE ¶ #define F(x) x ¶ «QUOTE(F)»
    QUOTE ¶ #include <stdio.h> ¶ «QUOTE(stdout)»
    #include <assert.h> ¶ #define N 1 ¶ «assert(N > 0)»
    #define SHOW(e) show(#e, e) ¶ #define N 1 ¶ SHOW(«N»)
    JOIN ¶ #define UART 1 ¶ #define UART_READY 1 ¶ «JOIN(UART, _READY)»
    JOIN ¶ #define N 1 ¶ «JOIN(, N)»
    JOIN ¶ #define N 1 ¶ «JOIN(a, b + N)»
    JOIN ¶ #define N 1 ¶ #define VIA(a, b) JOIN(a, b) ¶ «VIA(x, N)»
    #define SAY(f, ...) say(f, ## __VA_ARGS__) ¶ #define N 1 ¶ «SAY("", N)»`,
);

rule(
  'operand-is-a-plain-name',
  lines`
    QUOTE ¶ void f(const char *name) { «QUOTE(name)»; }
    QUOTE ¶ void f(void) { «QUOTE(__func__)»; }
    JOIN ¶ static unsigned a = 1, index; ¶ int n = «JOIN(slot, index)»;
    JOIN ¶ void f(void) { size_t i = 0; «JOIN(slot, i)» = 1; }
    JOIN ¶ #define VIA(a, b) JOIN(a, b) ¶ void f(Node *node) { «VIA(node, _free)»(); }
    C++ QUOTE ¶ void f(const std::vector<int> &list) { «QUOTE(list)»; }`,
  lines`
    QUOTE ¶ «QUOTE(word)»
    QUOTE ¶ typedef int word; struct word; ¶ «QUOTE(word)»
    QUOTE ¶ /* int word; */ char *s = "int word;"; int n = a * word; ¶ «QUOTE(word)»
    QUOTE ¶ #if 0 ¶ int word; ¶ #endif ¶ «QUOTE(word)»
    #define SHOW(e) show(#e, e) ¶ int n; ¶ «SHOW(n)»
    #define GETTER(f) int get_ ## f(void) { return f; } ¶ int n; ¶ «GETTER(n)»`,
);

rule(
  'pasted-name-unknown',
  lines`
    JOIN ¶ #define MODE_FAST 1 ¶ int n = «JOIN(MODE_, fast)»;
    JOIN ¶ #define MODE_FAST 1 ¶ int n = «JOIN(MODE_, FSAT)»;
    JOIN ¶ #define MODE_FAST 1 ¶ int n = «JOIN(MODE, FAST)»;
    JOIN ¶ #define ON_open(x) x ¶ int n = «JOIN(ON_, opn)»(1);`,
  lines`
    JOIN ¶ #define MODE_FAST 1 ¶ int n = «JOIN(MODE_, SLOW)»;
    JOIN ¶ #define MODE_FAST 1 ¶ int mode_fast; int n = «JOIN(mode_, fast)»;
    #define DECLARE(n) int mode_ ## n ¶ #define MODE_FAST 1 ¶ «DECLARE(fast)»;
    #define PORT(n) PORT ## n ¶ int n = «PORT(A)»;`,
);

rule(
  'self-reference',
  lines`
    #define size (size + 1) ¶ «size»
    #define A B ¶ #define B A ¶ «A»
    #define FACT(n) (n * FACT(n - 1)) ¶ «FACT(3)»`,
  lines`
    #define TWICE(n) (2 * n) ¶ «TWICE(TWICE(1))»
    #include <stdio.h> ¶ #define SAY(s) fputs(s, stderr) ¶ «SAY("")»
    #define TIGHT _Pragma("pack(1)") ¶ «TIGHT»`,
);

rule(
  'not-called',
  lines`
    #define F(x) x ¶ #define ALIAS F ¶ «ALIAS»;
    #define F(x) x ¶ #define EMPTY() ¶ #define LATER F EMPTY() (1) ¶ «LATER»
    #define F(x) x ¶ #define ARGS (1) ¶ «F» ARGS`,
  lines`
    #define F(x) x ¶ #define ALIAS F ¶ «ALIAS(1)»
    #define F(x) x ¶ #define APPLY(f) f(1) ¶ «APPLY(F)»
    #define max(a, b) a ¶ #define TOP(r) r.max ¶ «TOP(r)»`,
);

rule(
  'not-defined-here',
  lines`
    #define N 1 ¶ #undef N ¶ «N»
    #ifdef X ¶ #define N 1 ¶ #endif ¶ «N»
    #define MOST (LIMIT - 1) ¶ «MOST» ¶ #define LIMIT 4`,
  lines`
    #define MOST (LIMIT - 1) ¶ #define LIMIT 4 ¶ «MOST»
    #ifndef «N» ¶ #define N 1 ¶ #endif`,
);

rule(
  'undefined-in-condition',
  lines`
    #if «VERSION» > 2 ¶ #endif
    #if 0 ¶ #elif 1 + «level» ¶ #endif
    enum { FAST }; ¶ #define MODE FAST ¶ #if «MODE» == 1 ¶ #endif
    #define TWICE(x) (2 * (x)) ¶ #if TWICE(«N») ¶ #endif
    #if «sizeof»(int) == 4 ¶ #endif
    #if «true» ¶ #endif`,
  lines`
    #if defined(«N») ¶ #endif
    #ifdef «N» ¶ #endif
    #define HAS defined N ¶ #if «HAS» ¶ #endif
    #define READY(d) d ## _READY ¶ #define UART_READY 1 ¶ #if READY(«UART») ¶ #endif
    #if __has_attribute(«packed») ¶ #endif
    C++ #if «true» and 1 ¶ #endif
    C++ #if true «and» 1 ¶ #endif`,
);

rule(
  'parameter-in-string',
  lines`
    #define GREET(name) puts("Hello, name!") ¶ «GREET(Ada)»
    #define GREET(name) puts("Hello, #name") ¶ #define VIA(n) GREET(n) ¶ «VIA(Ada)»
    #define PATH(dir, file) L"dir/" file ¶ «PATH(a, "b")»`,
  lines`
    #define SHOW(x) printf("x = %d", x) ¶ «SHOW(1)»
    #define SKIP(n, d) printf("%d\n", 0) ¶ «SKIP(1, 2)»
    #define SKIP(id) "identity" ¶ «SKIP(1)»
    #define FIRST(a, b) a ¶ «FIRST("b", 2)»`,
);

rule(
  'stringified-backslash',
  lines`
    QUOTE ¶ #define VIA(x) QUOTE(x) ¶ #define DIR c:\temp ¶ «VIA(DIR)»
    QUOTE ¶ «QUOTE(a\\b\n)»`,
  lines`
    QUOTE ¶ «QUOTE("a\n" '\t')»
    QUOTE ¶ «QUOTE(c:\\temp)»`,
);

rule(
  'comma-splits-argument',
  lines`
    #define ONE(x) x ¶ «ONE((struct p){1, 2})»
    #define ONE(x) x ¶ «ONE(t[1, 2])»
    #define TWO(a, b) b ¶ «TWO({1, 2})»
    #define ONE(x) x ¶ #define VIA(...) ONE(__VA_ARGS__) ¶ «VIA({1, 2})»
    C++ #define ONE(x) x ¶ «ONE([a, b] { return a; })»
    C++ #define ONE(x) x ¶ «ONE(std::map<K, std::vector<V>> table)»
    C++ #define FIRST(t, ...) t ¶ «FIRST(Pair<A, B>, 1)»`,
  lines`
    #define ONE(x) x ¶ «ONE(1, 2)»
    #define ONE(x) x ¶ «ONE(({1, 2}))»
    #define ALL(...) __VA_ARGS__ ¶ «ALL({1, 2})»
    #define TWO(a, b) b ¶ «TWO({1}, {2})»
    C++ #define TWO(a, b) b ¶ «TWO(a < b, c > d)»
    C++ #define TWO(a, b) b ¶ «TWO(a < 1, c > 2)»`,
);

test('the use of a macro whose definition is invalid says so', async () => {
  expect(await codesAt('#define BAD(x) x ## ¶ «BAD»(1)')).toEqual(['paste-at-edge']);
});
