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
    #define PORT 1 ¶ #define P(x) x ## «PORT»
    QUOTE ¶ #define A 1 ¶ #define B 2 ¶ #define VERSION QUOTE(A) "." QUOTE(B) ¶ «VERSION»
    JOIN ¶ #define N 1 ¶ /* gives regN */ int n = «JOIN(reg, N)»;`,
  lines`
    QUOTE ¶ #define F(x) x ¶ «QUOTE(F)»
    QUOTE ¶ #include <stdio.h> ¶ «QUOTE(stdout)»
    #include <assert.h> ¶ #define N 1 ¶ «assert(N > 0)»
    #define SHOW(e) show(#e, e) ¶ #define N 1 ¶ SHOW(«N»)
    JOIN ¶ #define UART 1 ¶ #define UART_READY 1 ¶ «JOIN(UART, _READY)»
    JOIN ¶ #define N 1 ¶ «JOIN(, N)»
    JOIN ¶ #define N 1 ¶ «JOIN(a, b + N)»
    JOIN ¶ #define N 1 ¶ #define VIA(a, b) JOIN(a, b) ¶ «VIA(x, N)»
    #define SAY(f, ...) say(f, ## __VA_ARGS__) ¶ #define N 1 ¶ «SAY("", N)»
    JOIN ¶ #define EIO 5 ¶ enum { MY_EIO }; int n = «JOIN(MY_, EIO)»;
    #define EIO 5 ¶ #define ERRORS(X) X(EIO) X(EPERM) ¶ #define NAME(n) #n, ¶ «ERRORS(NAME)»
    #define EIO 5 ¶ #define ERRORS X(EIO) X(EPERM) ¶ #define X(n) MY_ ## n, ¶ enum { «ERRORS» };`,
);

rule(
  'operand-is-a-plain-name',
  lines`
    QUOTE ¶ void f(const char *name) { «QUOTE(name)»; }
    QUOTE ¶ void f(void) { «QUOTE(__func__)»; }
    JOIN ¶ static unsigned a = 1, index; ¶ int n = «JOIN(slot, index)»;
    JOIN ¶ void f(void) { size_t i = 0; «JOIN(slot, i)» = 1; }
    JOIN ¶ #define VIA(a, b) JOIN(a, b) ¶ void f(Node *node) { «VIA(node, _free)»(); }
    C++ QUOTE ¶ void f(const std::vector<int> &list) { «QUOTE(list)»; }
    JOIN ¶ void f(void) { for (int i = 0; i < 2; i++) { int «JOIN(slot, i)»; } }
    QUOTE ¶ enum { LANES = 4 }; ¶ «QUOTE(LANES)»
    JOIN ¶ enum { LANE = 4 }; int n = «JOIN(slot, LANE)»;`,
  lines`
    QUOTE ¶ «QUOTE(word)»
    QUOTE ¶ typedef int word; struct word; ¶ «QUOTE(word)»
    QUOTE ¶ /* int word; */ char *s = "int word;"; int n = a * word; ¶ «QUOTE(word)»
    QUOTE ¶ #if 0 ¶ int word; ¶ #endif ¶ «QUOTE(word)»
    #define SHOW(e) show(#e, e) ¶ int n; ¶ «SHOW(n)»
    #define GETTER(f) int get_ ## f(void) { return f; } ¶ int n; ¶ «GETTER(n)»
    #define TEST(n) int test_ ## n(void) ¶ int queue; ¶ «TEST(queue)» { return 0; }
    QUOTE ¶ void f(void) { int word; } ¶ «QUOTE(word)»
    JOIN ¶ struct { int old_n; } s; int f(int n) { return s.«JOIN(old_, n)»; }
    enum { RED, TEAL }; ¶ #define X(n) #n, ¶ #define COLORS X(RED) X(TEAL) ¶ char *t[] = { «COLORS» };`,
);

rule(
  'pasted-name-unknown',
  lines`
    JOIN ¶ #define MODE_FAST 1 ¶ int n = «JOIN(MODE_, fast)»;
    JOIN ¶ #define MODE_FAST 1 ¶ int n = «JOIN(MODE_, FSAT)»;
    JOIN ¶ #define MODE_FAST 1 ¶ int n = «JOIN(MODE, FAST)»;
    JOIN ¶ #define ON_open(x) x ¶ int n = «JOIN(ON_, opn)»(1);
    JOIN ¶ #define VIA(a, b) JOIN(a, b) ¶ #define N_ALIAS_led0 N_leds ¶ #define N_leds_PIN 4 ¶ int n = «VIA(JOIN(N_ALIAS_, button), _PIN)»;`,
  lines`
    JOIN ¶ #define MODE_FAST 1 ¶ int n = «JOIN(MODE_, SLOW)»;
    JOIN ¶ #define MODE_FAST 1 ¶ int mode_fast; int n = «JOIN(mode_, fast)»;
    #define DECLARE(n) int mode_ ## n ¶ #define MODE_FAST 1 ¶ «DECLARE(fast)»;
    #define PORT(n) PORT ## n ¶ int n = «PORT(A)»;
    JOIN ¶ #define MODE_FAST 1 ¶ int «JOIN(mode_, fast)»;
    JOIN ¶ #define MODE_FAST 1 ¶ int mode_fast(void); int n = «JOIN(mode_, fast)»();
    JOIN ¶ #define MODE_FAST 1 ¶ int n = s.«JOIN(mode_, fast)»;
    JOIN ¶ #define VIA(a, b) JOIN(a, b) ¶ #define uart_a 1 ¶ int uart_b_init; int n = «VIA(JOIN(uart_, b), _init)»;`,
);

rule(
  'self-reference',
  lines`
    #define size (size + 1) ¶ «size»
    #define A B ¶ #define B A ¶ «A»
    #define FACT(n) (n * FACT(n - 1)) ¶ «FACT(3)»`,
  lines`
    #define TWICE(n) (2 * n) ¶ «TWICE(TWICE(1))»
    #include <stdio.h> ¶ void *p = «stderr»;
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
    #ifdef X ¶ #define trace(s) puts(s) ¶ #endif ¶ void f(void) { «trace»("a"); }
    #define MOST (LIMIT - 1) ¶ «MOST» ¶ #define LIMIT 4
    QUOTE ¶ #define TEXT(x) QUOTE(x) ¶ #define BANNER "v" TEXT(VERSION) ¶ «BANNER»`,
  lines`
    #define MOST (LIMIT - 1) ¶ #define LIMIT 4 ¶ «MOST»
    #ifndef «N» ¶ #define N 1 ¶ #endif
    #ifdef PREFIX ¶ #define pack z_pack ¶ #endif ¶ int pack(int); ¶ int f(void) { return «pack»(1); }
    QUOTE ¶ «QUOTE(VERSION)»
    QUOTE ¶ #define TEXT(x) QUOTE(x) ¶ #define MODE FAST ¶ «TEXT(MODE)»
    QUOTE ¶ #define TEXT(x) QUOTE(x) ¶ «TEXT(word)»`,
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
    #define PATH(dir, file) L"dir/" file ¶ «PATH(a, "b")»
    #define SHOW(x) printf("#x = %d", x) ¶ «SHOW(1)»`,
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
    QUOTE ¶ «QUOTE(a\\b\name)»
    QUOTE ¶ «QUOTE(c:\t)»`,
  lines`
    QUOTE ¶ «QUOTE("a\n" '\t')»
    QUOTE ¶ «QUOTE(c:\\temp)»
    QUOTE ¶ «QUOTE(done\n)»
    QUOTE ¶ «QUOTE(int a;\nint b;)»
    QUOTE ¶ «QUOTE(caf\u00e9 \x41 \033)»`,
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
    C++ #define FIRST(t, ...) t ¶ «FIRST(Pair<A, B>, 1)»
    #define CHECK(ok, why) check(ok, #why) ¶ «CHECK(1, no, not that)»`,
  lines`
    #define ONE(x) x ¶ «ONE(1, 2)»
    #define ONE(x) x ¶ «ONE(({1, 2}))»
    #define ALL(...) __VA_ARGS__ ¶ «ALL({1, 2})»
    #define TWO(a, b) b ¶ «TWO({1}, {2})»
    C++ #define TWO(a, b) b ¶ «TWO(a < b, c > d)»
    C++ #define TWO(a, b) b ¶ «TWO(a < 1, c > 2)»`,
);

rule(
  'name-clash',
  lines`
    C++ #define max(a, b) a ¶ int n = std::numeric_limits<int>::«max()»;
    C++ #define min(a, b) a ¶ struct S { int «min()» const; };`,
  lines`
    #define max(a, b) a ¶ int n = «max(1)»;
    #define NAME(a, b) a ## b ¶ int «NAME(a)»;`,
);

rule(
  'parameter-inside-name',
  lines`
    #define PORT(x) GPIOx ¶ int n = «PORT(A)»;
    int slot1; ¶ #define SLOT(n) slotn ¶ int m = «SLOT(1)»;
    #define DECLARE(name) int name_count ¶ «DECLARE(user)»;
    #define GETTER(Field) getField() ¶ int n = «GETTER(Size)»;
    struct { int lane_1; } s; ¶ #define LANE(k) s.lane_k ¶ int n = «LANE(1)»;`,
  lines`
    int last_id; ¶ #define NEXT(id) last_id ¶ int n = «NEXT(1)»;
    #define last_id 1 ¶ #define NEXT(id) last_id ¶ int n = «NEXT(1)»;
    struct { int last_id; } s; ¶ #define NEXT(id) s.last_id ¶ int n = «NEXT(1)»;
    #define NEXT(id) (last_id + id) ¶ int n = «NEXT(1)»;
    #define NEXT(id) valid ¶ int n = «NEXT(1)»;
    #define WAIT(n) { int n_left = 3; while (n_left--); } ¶ void f(void) «WAIT(1)»`,
);

rule(
  'pasted-keyword',
  lines`
    #define DECLARE(type, name) type ## name ¶ «DECLARE(int, count)»;
    #define RECORD(name) struct ## name ¶ «RECORD(point)» p;
    #define DECLARE(name) static unsigned ## name ## _count ¶ «DECLARE(hit)»;
    #define GIVE(v) return ## v ¶ int f(int n) { «GIVE(n)»; }`,
  lines`
    #define INT(bits) int ## bits ## _t ¶ «INT(8)» n;
    #define MOST(type) type ## _max ¶ int n = «MOST(int)»;
    #define STEP(name) void do ## name(void) ¶ «STEP(Work)»;
    #define NAME(name) do ## name ¶ void «NAME(Work)»(void);
    void doWork(void); ¶ #define RUN(name) do ## name() ¶ void f(void) { «RUN(Work)»; }`,
);

rule(
  'list-is-one-argument',
  lines`
    #define RGB(r, g, b) r ¶ #define GREY(v) v, v ¶ «RGB(1, GREY(2))»
    #define ADD(a, b) a ¶ #define PAIR 1, 2 ¶ #define SAME PAIR ¶ #define SUM ADD(SAME) ¶ «SUM»
    #define FIRST(a, ...) a ¶ #define PAIR 1, 2 ¶ «FIRST(PAIR)»`,
  lines`
    #define ADD(a, b) a ¶ #define PAIR (1, 2) ¶ «ADD(PAIR)»
    #define ADD(a, b) a ¶ #define THREE 1, 2, 3 ¶ «ADD(THREE)»
    #define SAY(f, ...) say(f, ## __VA_ARGS__) ¶ #define PAIR "%d", 2 ¶ «SAY(PAIR)»
    #define ADD(a, b) a ¶ #define VIA(x) ADD(x) ¶ #define PAIR 1, 2 ¶ «VIA(PAIR)»`,
);

rule(
  'repeated-call',
  lines`
    #define MAX(a, b) ((a) > (b) ? (a) : (b)) ¶ int n = «MAX(1, 2 * next(3))»;
    #define SQUARE(v) ((v) * (v)) ¶ int n = «SQUARE(queue->pop())»;
    C++ namespace a { int next(); } ¶ #define SQUARE(v) ((v) * (v)) ¶ int n = «SQUARE(a::next())»;
    #define TIMES(n) for (int k = 0; k < (n); k++) ¶ void f(void) { «TIMES(rand())» tick(); }`,
  lines`
    #define MAX(a, b) ((a) > (b) ? (a) : (b)) ¶ int n = «MAX(1, strlen(s))»;
    #define SQUARE(v) ((v) * (v)) ¶ int n = «SQUARE(sizeof(next()))»;
    #define ONCE(v) ({ __typeof__(v) t = (v); t * t; }) ¶ int n = «ONCE(next())»;
    #define ABS(c, v) ((c) ? (v) : -(v)) ¶ int n = «ABS(1 + k, next())»;
    #define TWICE(s) do { s; s; } while (0) ¶ void f(void) { «TWICE(tick())»; }
    #define WAIT(c) while (!(c)) ¶ void f(void) { «WAIT(ready())»; }
    #define SQUARE(v) ((v) * (v)) ¶ #define HALF(v) ((v) / 2) ¶ int n = «SQUARE(HALF(4))»;
    #include <assert.h> ¶ void f(void) { «assert(ready())»; }
    C++ struct Size { Size(int); }; ¶ #define SQUARE(v) ((v) * (v)) ¶ int n = «SQUARE(Size(2))»;
    C++ #define TWICE(v) f(v, v) ¶ int n = «TWICE(std::string("a"))»;`,
);

rule(
  'dropped-side-effect',
  lines`
    #define TRACE(...) ¶ void f(int k) { «TRACE("%d", --k)»; }
    #define TRACE(v) ((void)sizeof(v)) ¶ void f(int k) { «TRACE(k += 2)»; }
    #define TRACE(v) do { if (0) show(v); } while (0) ¶ void f(int k) { «TRACE(k = next())»; }
    #include <assert.h> ¶ void f(int k) { «assert(k++ < 3)»; }
    #define NDEBUG ¶ #include <assert.h> ¶ void f(int k) { «assert((k = next()) != 0)»; }
    #include <assert.h> ¶ #define CHECK(c) assert(c) ¶ void f(int k) { «CHECK(k--)»; }
    #ifndef QUIET ¶ #define TRACE(v) show(v) ¶ #else ¶ #define TRACE(v) ¶ #endif ¶ void f(int k) { «TRACE(k++)»; }`,
  lines`
    #define TRACE(v) show(v) ¶ void f(int k) { «TRACE(k++)»; }
    #define TRACE(v) ¶ void f(int k) { «TRACE(k + 1 == 2)»; }
    QUOTE ¶ void f(int k) { «QUOTE(k++)»; }
    #define PROPERTY(...) ¶ «PROPERTY(Category = "a")» int n;
    #define DEBUG_ONLY(s) ¶ void f(void) { «DEBUG_ONLY(int k = 1)»; }
    #define DEBUG_ONLY(s) ¶ void f(int k) { «DEBUG_ONLY(k++;)» }
    #include <assert.h> ¶ void f(int k) { «assert(k <= 3)»; }
    #ifdef DEBUG ¶ #define DEBUG_ONLY(s) s ¶ #else ¶ #define DEBUG_ONLY(s) ¶ #endif ¶ void f(int k) { «DEBUG_ONLY(k++)»; }`,
);

rule(
  'break-stays-inside',
  lines`
    #define SKIP_IF(c) do { if (c) { note(); continue; } } while (0) ¶ void f(int k) { while (k--) «SKIP_IF(k)»; }
    #define TRY(c, action) do { if (!(c)) action; done(); } while (0) ¶ void f(int k) { for (;;) { «TRY(k, break)»; } }
    C++ #define END() do { note(); break; } while (false) ¶ void f(int k) { switch (k) { case 1: «END()»; } }`,
  lines`
    #define STOP_IF(c) do { if (c) break; } while (0) ¶ void f(int k) { for (;;) { } «STOP_IF(k)»; }
    #define USE(p) do { if (!p) break; use(p); } while (0) ¶ void f(int k) { for (;;) «USE(k)»; }
    #define FIND(c) do { for (;;) if (c) break; } while (0) ¶ void f(int k) { for (;;) «FIND(k)»; }
    #define PICK(c) do { switch (c) { case 1: break; } } while (0) ¶ void f(int k) { for (;;) «PICK(k)»; }
    #define SPIN(c) do { if (c) break; } while (1) ¶ void f(int k) { for (;;) «SPIN(k)»; }
    #define STOP_IF(c) if (c) break ¶ void f(int k) { for (;;) { «STOP_IF(k)»; } }`,
);

rule(
  'name-in-string',
  lines`
    #define WIDTH 8 ¶ char *p = "a\n«WIDTH» b";
    #define OWNER "Ada" ¶ #define CREDIT L"by «OWNER»"
    #include <inttypes.h> ¶ char *p = "%«PRIu64»\n";
    char *p = "at «__LINE__»";`,
  lines`
    #define OWNER "Ada" ¶ char *p = "«OWNERS»";
    #define n 1 ¶ char *p = "\«n»";
    char *p = "«unix»";
    #define max(a, b) a ¶ char *p = "the «max» size";
    #define OWNER 1 ¶ #if 0 ¶ #include "«OWNER».h" ¶ #endif
    #define OWNER 1 ¶ /* "«OWNER»" */`,
);

test.each([
  ['#if 0 ¶ #ifndef N ¶ #define N 1 ¶ #endif ¶ #endif ¶ «N»', 'under #if 0.'],
  ['#ifndef X ¶ #else ¶ #define N 1 ¶ #endif ¶ «N»', 'under the #else of #ifndef X.'],
  ['#define max(a, b) a ¶ int f(int max) { return «max»; }', 'the variable of that name'],
  ['#define max(a, b) a ¶ int «max» = 1;', 'the variable of that name'],
  ['enum { A }; ¶ #define A A ¶ int n = «A»;', 'the enumerator of that name'],
  ['#define N 1 ¶ #undef N ¶ #define N (N + 1) ¶ int n = «N»;', 'cannot build on the old value'],
  [
    '#define N (N + 1) ¶ #define USE(x) DROP(x) ¶ #define DROP(x) 0 ¶ int n = USE(«N»);',
    'no later step expands this name',
  ],
  ['#define SQUARE(v) v * v ¶ int n = 18 / «SQUARE(1 + 2)»;', 'which is 22, not 2.'],
  ['#define TWO 1 + 1 ¶ int n = «TWO» * TWO;', 'which is 3, not 4.'],
  ['#define F(a, b) (a * (b * 2)) ¶ int n = «F(1 + 1, 1 + 2)»;', 'which is 6, not 12.'],
  ['#define ULONG(v) v ## UL ¶ void f(int n) { «ULONG(n)»; }', 'give a variable a cast'],
])('the note on %s says "%s"', async (source, words) => {
  const { notes } = await (await open(source)).expansion();
  expect(notes.map(({ message }) => message).join()).toContain(words);
});

test.each([
  ['«puts»', 'function'],
  ['«puts("a")»', 'function'],
  ['SAME(«puts»)', 'function'],
  ['SAME(«puts("a")»)', 'function'],
  ['p -> «puts»', 'member'],
  ['p->«puts("a")»', 'member'],
  ['s.SAME(«puts»)', 'member'],
  ['FIELD(«puts»)', 'member'],
  ['FIELD(«puts("a")»)', 'member'],
  ['/* Last. */ «puts»', 'function'],
  ['g(); // Last. ¶ «puts»', 'function'],
  ['n-->«puts("a")»', 'function'],
  ['switch (n) case 1 ... «puts("a")»:', 'function'],
  ...['JOIN(f, «puts»)', 'JOIN(f, «puts("a")»)', 'TEXT(«puts»)', 'TEXT(«puts("a")»)'].map((call) => [call, undefined]),
  ...['IGNORE(«puts»)', 'IGNORE(«puts("a")»)', 'BOTH(«puts»)', 'BOTH(«puts("a")»)'].map((call) => [call, undefined]),
])('in %s, the name that stays is said to be: %s', async (call, kind) => {
  const definitions = `int puts(const char *); ¶ #define puts(s) puts(s) ¶ #define SAME(x) x ¶ #define FIELD(x) p->x
#define JOIN(a, b) PASTE(a, b) ¶ #define PASTE(a, b) a ## b ¶ #define TEXT(x) QUOTE(x) ¶ #define QUOTE(x) #x
#define IGNORE(x) DROP(x) ¶ #define DROP(x) ¶ #define BOTH(x) p->x = x`;
  const { notes } = await (await open(`${definitions} ¶ void f(void) { ${call}; }`)).expansion();
  const { message } = notes.find(({ code }) => code === 'self-reference' || code === 'not-called');
  expect(/this is the (\w+) of that name/.exec(message)?.[1]).toBe(kind);
});

test('the use of a macro whose definition is invalid says so', async () => {
  expect(await codesAt('#define BAD(x) x ## ¶ «BAD»(1)')).toEqual(['paste-at-edge']);
});
