/** Expansion that leaves `NULL`, `errno`, `assert(…)` and the like as they are written. */
import { spellCall } from '../../preprocessor/expansion/argument-collector';
import type { Call } from '../../preprocessor/expansion/call';
import { Macro } from '../../preprocessor/expansion/macro';
import { type Token, TokenFlag, type Tokens } from '../../preprocessor/lexing/token';
import { Place } from '../../preprocessor/unit/place';
import type { Task } from '../../preprocessor/work/task';
import { type Expansion, replay } from '../calls/expansion';
import { placeIn } from '../calls/passage';
import type { Candidate } from './candidate';

const MOST_NAMES_TRIED = 12;

/**
 * With all of them kept first. A macro that the call depends on (one that pastes, or whose value is quoted) has to
 * expand, so further candidates each let one expand, and then keep only one.
 */
export function* keepingSystemMacros(expansion: Expansion, mostNames = MOST_NAMES_TRIED): Task<Candidate[]> {
  const met = new Set<string>();
  const all = yield* keeping(expansion, (name) => met.add(name).size > 0);
  if (met.size === 0) return [];
  const names = met.size > 1 ? [...met].slice(0, mostNames) : [];
  const candidates = [all];
  for (const one of names) candidates.push(yield* keeping(expansion, (name) => name !== one && met.has(name)));
  for (const one of names) candidates.push(yield* keeping(expansion, (name) => name === one));
  return candidates;
}

function* keeping(expansion: Expansion, keeps: (name: string) => boolean): Task<Candidate> {
  const walk = replay(expansion, { place: new KeepingPlace(expansion, keeps) });
  yield* walk.next();
  return { tokens: walk.expander.output, end: walk.end };
}

/** Puts a built-in macro that gives back its own call in place of each macro that is kept. */
class KeepingPlace extends Place {
  private readonly real: Place;
  private readonly standIns = new Map<string, Macro>();

  constructor(
    private readonly expansion: Expansion,
    private readonly keeps: (name: string) => boolean,
  ) {
    super(expansion.site.unit, expansion.site.stretch, expansion.site.directive);
    this.real = placeIn(expansion.site);
  }

  /** The name that is being inlined expands, where others of its spelling are kept. */
  override get argumentMemory(): undefined {
    return undefined;
  }

  override macroFor(name: Token): Macro | undefined {
    const macro = this.real.macroFor(name);
    const file = macro?.directive?.file;
    if (!macro || !file || name.isCopyOf(this.expansion.site.name)) return macro;
    const isSystem = file.path === '<built-in>' || this.unit.inclusionsOf(file).at(0)?.system;
    return isSystem && this.keeps(macro.name) ? this.standInFor(macro) : macro;
  }

  override evaluate(call: Call, step: number): Tokens {
    if (!this.standIns.has(call.macro.name)) return super.evaluate(call, step);
    return spellCall(call, (parameter) => call.arguments[parameter]).map((token) => token.withFlag(TokenFlag.Painted));
  }

  private standInFor({ name, functionLike }: Macro): Macro {
    const shape = functionLike ? { functionLike, variadic: true, parameters: ['__VA_ARGS__'] } : {};
    const standIn: Macro = this.standIns.get(name) ?? Object.assign(new Macro(name, undefined), shape);
    this.standIns.set(name, standIn);
    return standIn;
  }
}
