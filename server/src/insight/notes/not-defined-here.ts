import { macroOf } from '../../preprocessor/expansion/macro';
import { Lexer } from '../../preprocessor/lexing/lexer';
import { excerpt } from '../../preprocessor/lexing/spelling';
import type { Directive } from '../../preprocessor/scan/directive';
import type { Site } from '../calls/site';
import { branchAround } from '../subject/subject';
import { lineOf, type Note } from './note';
import type { Scene } from './scene';

/** Each may cost a pass over all directives. */
const MOST_NAMES = 3;

export function notDefinedHere(site: Site): Note[] {
  if (site.macro || site.name.name === site.definition?.name) return [];
  const rejection = rejected(site);
  if (rejection) return [rejection];
  const reason = removed(site) ?? definedLater(site) ?? definedInactively(site);
  return reason ? [{ code: 'not-defined-here', message: `${site.name.text} is no macro here: ${reason}` }] : [];
}

/** For the names in capitals that are left in a result, as `LIMIT` is by `#define MOST (LIMIT - 1)`. */
export function notDefinedInResult(site: Site, scene: Scene): Note[] {
  const { code } = scene;
  const { unit, stretch, definition } = site;
  const names = code.tokens.filter(
    (token, index) =>
      code.isName(index) &&
      /^[A-Z][A-Z\d_]*$/.test(token.text) &&
      scene.isUsers(token) &&
      !unit.history.isDefined(token.name, stretch.sequence),
  );
  // A body is expanded where its macro is used, so what is defined at the `#define` says nothing.
  if (definition) return [];
  return names.slice(0, MOST_NAMES).flatMap((name) => notDefinedHere({ ...site, name, macro: undefined }));
}

function rejected({ unit, name, stretch, inclusion }: Site): Note | undefined {
  const { problem, directive } = unit.history.macroAt(name.name, stretch.sequence) ?? {};
  if (!problem || !directive) return undefined;
  const message = `${name.text} does not expand, as its definition at ${lineOf(directive, inclusion.file)} is invalid. ${problem.message}`;
  return { code: problem.code, message };
}

function removed(site: Site): string | undefined {
  const { unit, name, stretch, inclusion } = site;
  const past = unit.history.slotOf(name).entries.filter(({ sequence }) => sequence <= stretch.sequence);
  const last = past.findLastIndex(({ defined }) => defined);
  const [definition, removal] = [past[last]?.directive, past.at(last + 1)];
  if (!definition || !removal || !couldBeMeant(definition, site)) return undefined;
  const cause = removal.directive ? `#undef at ${lineOf(removal.directive, inclusion.file)}` : '#pragma pop_macro';
  return `${cause} removed its definition from ${lineOf(definition, inclusion.file)}.`;
}

function definedLater(site: Site): string | undefined {
  const { unit, name, stretch, inclusion } = site;
  const { entries } = unit.history.slotOf(name);
  const later = entries.find(({ sequence, defined }) => defined && sequence > stretch.sequence)?.directive;
  // A test followed by a definition is a guard or a default, and no mistake.
  if (!later || site.mention || !couldBeMeant(later, site)) return undefined;
  return `it is defined later, at ${lineOf(later, inclusion.file)}. A macro counts only below its #define.`;
}

function definedInactively(site: Site): string | undefined {
  const { unit, name, inclusion: own } = site;
  if (unit.history.slotOf(name).entries.some(({ defined }) => defined)) return undefined;
  for (const scan of new Set([own.scan, ...unit.inclusions.map(({ scan }) => scan)])) {
    const definition = scan.directives.find(
      (directive) => directive.name === name.name && directive.keyword === 'define',
    );
    const branch = definition && couldBeMeant(definition, site) && branchAround(scan, definition.start);
    if (!branch) continue;
    const condition = excerpt(branch.text.trim().replace(/\s+/g, ' '), 60);
    return `its definition at ${lineOf(definition, own.file)} is in an inactive branch, under ${condition}.`;
  }
  return undefined;
}

/** Variables and functions share their names with all kinds of macros that nobody meant to use. */
function couldBeMeant(definition: Directive, { unit, name, inclusion, mention }: Site): boolean {
  if (unit.inclusionsOf(definition.file).at(0)?.system && /[a-z]/.test(name.text)) return false;
  if (mention || !macroOf(definition).functionLike) return true;
  return new Lexer((name.anchor ?? inclusion).file.text, unit.dialect, name.endOffset).nextIsOpenParen();
}
