/** Places where a string can stand, marked with §. */
const lines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.replaceAll('⏎', '\n'));

export const C_POSITIONS = lines(String.raw`
const char *s = §;
const char *s =⏎    §;
const char *s = "a" § "b", *t = §;
const char *s = /* a */ § /* b */; // c
const char s[] = §;
static const char s[40] = §;
const char *a[] = { §, § };
const char *a[2] = {⏎  §,⏎  §⏎};
struct S s = { .a = §, [1] = § };
struct S { char a[sizeof §]; int b : sizeof(§); };
typedef char T[sizeof(§)];
typedef struct { char a[sizeof(§)]; } T;
char a[sizeof(§)];
int n = sizeof §;
REGISTER(a, §);
REGISTER(§)
REGISTER(§, b) { return; }
TEST(A, B) {⏎  EXPECT_EQ(§, f(§));⏎}
void f(void) { g(§); }
void f(void) { g(1, §, 2); }
void f(void) { g(h(§), (§)); }
void f(void) { a.b(§); a->b.c(1, §); }
void f(void) { a[§[0]].b = 1; }
void f(void) { m[§] = 1; }
void f(void) { x = m[§]; }
void f(void) { x = c ? § : §; }
void f(void) { x = (const char *)§; }
void f(void) { x = *§ + 1; }
void f(void) { x = a < § && b > c; }
void f(void) { char s[] = §; }
void f(void) { const char *s = §; }
const char *f(void) { return §; }
const char *f(void) {⏎  return §;⏎}
void f(void) { if (g(§)) h(§); else h(§); }
void f(void) { for (p = §; *p; p++) g(§); }
void f(void) { while (g(§)) {} do g(§); while (0); }
void f(void) { switch (g(§)) { case 1: g(§); break; default: s = §; } }
void f(void) { switch (c) { case §[0]: break; } }
void f(void) { x = _Generic(a, int: §, default: §); }
void f(void) { asm(§); }
void f(void) { __asm__ volatile(§ : "=r"(a) : "r"(b)); }
void f(void) { asm(⏎  §⏎); }
void f(char a[sizeof(§)]);
void (*p)(char a[sizeof(§)]);
_Static_assert(1, §);
static_assert(1, §);
static_assert(sizeof(§) > 1, "m");
__attribute__((section(§))) int a;
__attribute__((deprecated(§))) void f(void) {}
void f(void) __attribute__((deprecated(§)));
struct __attribute__((deprecated(§))) S { int a; };
__declspec(deprecated(§)) int a;
[[deprecated(§)]] int a;
[[nodiscard(§)]] int f(void) { return 1; }
enum E { A = sizeof(§), B };
enum E { A = §[0] };
enum E {⏎  A = f(§), // a⏎  B = f(§) + f(§)⏎};
enum E { A, B = f(§), C = 2 };
enum E {⏎  A =⏎    f(§),⏎  B⏎};
enum E { A [[deprecated(§)]] = 1, B };
typedef enum { A = sizeof §, B } E;
_Pragma(§)
#define A §
#define A § // a
#define A(x) f(x, §)
#define A(x) §
#define A \⏎  § \⏎  "b"
#define A do { f(§); } while (0)
#define A(x) const char *x = §;
#define A { §, 1 }
#define A a.b(§)
#define A m[§]
#pragma message(§)
#pragma message §
#pragma GCC warning §
#line 5 §
#if F(§)⏎int a;⏎#endif
#if 0⏎const char *s = §;⏎#endif
#if 0⏎#if A⏎f('"', §);⏎#endif⏎#else⏎f(§);⏎#endif
#if 1⏎const char *s = §;⏎#else⏎const char *s = §;⏎#endif
#ifdef A⏎const char *s = §;⏎#endif
void f(void) {⏎#if 0⏎  g(§);⏎#else⏎  g(§);⏎#endif⏎}
void f(void) {⏎#define A §⏎  g(A);⏎}
`);

export const CPP_POSITIONS = lines(String.raw`
auto s = §;
constexpr std::string_view s = §;
std::string s(§);
std::string s(§, 3);
static const std::regex r(§, std::regex::icase);
std::string s{§};
std::vector<std::string> v{§, §};
std::map<int, std::string> m = {{1, §}, {2, §}};
const char *S::s = §;
const std::string S::s(§);
void f() { std::string s(§); }
void f() { std::string s{§}; }
void f() { auto s = std::string(§) + §; }
void f() { auto s = std::string{§}; }
void f() { std::cout << § << 1; }
void f() { throw E(§); }
void f() { throw §; }
void f() { §[0]; }
void f() {g<§>(1);}
static const Fixed<§> a;
auto f() { return ctre::match<§>(s); }
void f() { co_return §; }
void f() { for (char c : §) g(c); }
void f() { if (auto s = §; s) g(); }
void f() { auto [a, b] = g(§); }
void f() { auto s = static_cast<const char *>(§); }
void f() { auto s = g<int>(§); }
void f() { try { g(§); } catch (...) { g(§); } }
void f() { x = int(§[0]) + typeid(§).name(); }
void f() { bool b = a < §; }
void f(const char *a = §, int b = 2);
void f(const char *a = §, int b = 2) {}
void f(std::string a = g(§)) {}
void f() noexcept(g(§)) {}
auto f() -> decltype(§) { return 1; }
decltype(§) a = b;
alignas(sizeof(§)) int a;
auto p = new S(§);
auto p = new S{§};
struct S { const char *a = §; int b; };
struct S {⏎  static constexpr auto a = §;⏎  std::string b{§};⏎};
struct S { S(const char *a = §); };
struct S {⏎  S() : a(§), b{§} {}⏎};
struct S { int operator()(const char *a = §) { return g(§); } };
S::S() : a(§), b(1) {}
S::~S() { g(§); }
class [[deprecated(§)]] S { int a; };
namespace n { auto s = §; }
extern "C" { const char *s = §; }
auto f = [](int a) { return §; };
auto f = [](const char *a = §) { return a; };
auto f = [s = §](int a) { return s; };
auto f = [&, s = g(§), t](int a) mutable -> int { return s; };
auto f = [s = §] { return s; };
void f() { g([s = §]() { h(s); }, 1); }
Fixed<§> a;
n::Fixed<int, §> a = 1;
void f() { Fixed<§> a; }
void f() { g<§>(1); }
void f() { n::g<int, §>(1); }
void f() { x = ctre::match<§>(s) + 1; }
void f() { if (auto m = ctre::search<§, 1>(s)) g(); }
void f() { a.g<§>(1); }
void f() { g<T<§>>(1); }
void f() { g<§, §>(§); }
auto a = T<§>{1};
auto a = v<§>;
int a = T<§>::value;
int a = n::T<§>::m::value;
int a = T<§>::f(1);
using T = Fixed<§>;
using T = n::Fixed<int, §>;
using T = typename Fixed<§>::type;
using T = decltype(§);
using T = char[sizeof(§)];
typedef Fixed<§> T;
struct S : Base<§> { int a; };
struct S { Field<§> a; int b; };
void f(Fixed<§> a, int b);
void f(Fixed<§> a, int b) {}
Fixed<§> f() { return 1; }
template <Fixed s = §> struct S {};
template <Fixed s = §>⏎struct S {};
template <> struct S<§> { int a; };
template <class T> requires C<T, §> void f();
#define A g<§>(1)
#define A std::string(§)
#define A [s = §] { return s; }
`);

export const OBJC_POSITIONS = lines(String.raw`
NSString *s = @§;
void f() { NSLog(@§, 1); }
void f() { [a with:§ and:@§]; }
void f() { x = [[A alloc] initWith:§]; }
void f() { x = @[@§, @§]; y = @{@§: @(§)}; }
@implementation A⏎- (void)f { g(§); [self g:§]; }⏎@end
@interface A : B⏎- (void)f __attribute__((deprecated(§)));⏎@end
#define A @§
`);

export const CUDA_POSITIONS = lines(String.raw`
__global__ void k() { printf(§); }
void f() { k<<<1, 1>>>(§); }
__device__ const char *s = §;
`);

export function positionsOf(language) {
  return [
    ...C_POSITIONS,
    ...(language.endsWith('cpp') ? CPP_POSITIONS : []),
    ...(language.startsWith('objective') ? OBJC_POSITIONS : []),
    ...(language === 'cuda-cpp' ? CUDA_POSITIONS : []),
  ];
}

/** Code that shows a leak. */
export const TAIL = '\nint after(int n) { return n + 1; } // tail\n';

/** A snippet with the literal at each mark. */
export function snippet(position, literal) {
  const [first, ...pieces] = position.split('§');
  const literals = [];
  let text = first;
  for (const piece of pieces) {
    literals.push([text.length, text.length + literal.length]);
    text += literal + piece;
  }
  return { text: text + TAIL, literals };
}
