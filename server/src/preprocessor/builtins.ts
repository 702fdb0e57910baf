/** The macros that have no `#define`. */
import { spellCall } from './argument-collector';
import type { Call, Tokens } from './call';
import { asctime, dateLiteral, timeLiteral } from './clock';
import type { Dialect } from './dialect';
import { hasEmbed } from './embed';
import { baseNameOf, readHeaderName } from './header-search';
import { Macro } from './macro';
import { escape } from './operators';
import type { Place } from './place';
import { spell } from './spelling';
import { makeToken, TokenFlag, TokenKind } from './token';

type Builtin = (place: Place, call: Call) => string | number;

const quoted = (text: string): string => `"${escape(text)}"`;

const OBJECT_LIKE: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ['__LINE__', (place, call) => place.lineOf(call.site)],
  ['__FILE__', (place) => quoted(remap(place.fileName, place))],
  ['__FILE_NAME__', (place) => quoted(baseNameOf(place.fileName))],
  ['__BASE_FILE__', (place) => quoted(remap(place.unit.mainSpelling, place))],
  ['__INCLUDE_LEVEL__', (place) => place.stretch.inclusion.depth],
  ['__COUNTER__', (place) => place.takeCounter()],
  ['__DATE__', ({ unit }) => quoted(dateLiteral(unit.clock))],
  ['__TIME__', ({ unit }) => quoted(timeLiteral(unit.clock))],
  ['__TIMESTAMP__', (place) => quoted(timestamp(place))],
]);

const FUNCTION_LIKE: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ['__has_include', (place, call) => hasInclude(place, call, false)],
  ['__has_include_next', (place, call) => hasInclude(place, call, true)],
  ['__has_embed', (place, call) => hasEmbed(operandOf(call), call.name, place)],
]);

/** Every compiler has these, whatever its probe found. */
export const STANDARD_BUILTINS = ['__LINE__', '__FILE__', '__DATE__', '__TIME__', '_Pragma'];

export function builtinMacro(name: string, dialect: Dialect): Macro {
  const macro = new Macro(name, undefined);
  if (name.endsWith('__')) return macro;
  macro.functionLike = macro.variadic = true;
  macro.parameters = ['__VA_ARGS__'];
  // Clang takes the operand of __has_builtin, __has_feature and their like as written.
  if (!dialect.clang || FUNCTION_LIKE.has(name) || /attribute$|^_Pragma$/.test(name)) macro.expandedParameters = [0];
  return macro;
}

export function evaluateBuiltin(place: Place, call: Call, step: number): Tokens {
  const { macro, name } = call;
  if (macro.name === '_Pragma') {
    place.runPragmaOperator(operandOf(call));
    return [name.withFlag(TokenFlag.Painted), ...spellCall(call, () => operandOf(call)).slice(1)];
  }
  const builtin = OBJECT_LIKE.get(macro.name) ?? FUNCTION_LIKE.get(macro.name) ?? askCompiler;
  const text = String(builtin(place, call));
  const kind = text.startsWith('"') ? TokenKind.String : TokenKind.Number;
  return [makeToken(kind, text, name, { kind: 'builtin', macro, call, step, name })];
}

function operandOf(call: Call): Tokens {
  return call.expanded?.[0] ?? call.arguments[0];
}

function askCompiler(place: Place, call: Call): string {
  const { macro } = call;
  const operand = macro.functionLike ? operandOf(call).map((token) => token.withSpace(false)) : undefined;
  return place.ask(operand ? `${macro.name}(${spell(operand, place.dialect)})` : macro.name);
}

function hasInclude(place: Place, call: Call, next: boolean): number {
  const header = readHeaderName(operandOf(call));
  return Number(header !== undefined && place.unit.headers.find(header, place.stretch.inclusion, next) !== undefined);
}

function remap(path: string, { unit, dialect }: Place): string {
  const matches = unit.build.prefixMaps.filter(([from]) => path.startsWith(from));
  // GCC takes the last match; Clang, the longest.
  const chosen = (dialect.clang ? matches.sort((a, b) => a[0].length - b[0].length) : matches).at(-1);
  return chosen ? chosen[1] + path.slice(chosen[0].length) : path;
}

function timestamp({ unit, stretch, dialect }: Place): string {
  if (dialect.clang && unit.clock.fixed) return asctime(unit.clock);
  const { modified } = stretch.inclusion.file;
  return asctime(modified ? { date: modified, fixed: false } : unit.clock);
}
