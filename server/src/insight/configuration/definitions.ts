/** A file's `#define`s and `#undef`s by name, whether they are active or not. */
import type { Directive } from '../../preprocessor/scan/directive';
import type { DirectiveScan } from '../../preprocessor/scan/directive-scan';

/** A scan gets a new list of directives when one of them changes, so the list is the key. */
const indexes = new WeakMap<readonly Directive[], Map<string, Directive[]>>();
const NONE: readonly Directive[] = [];

export function directivesOn(name: string, { directives }: DirectiveScan): readonly Directive[] {
  let index = indexes.get(directives);
  if (!index) {
    indexes.set(directives, (index = new Map<string, Directive[]>()));
    for (const directive of directives) {
      if (directive.keyword !== 'define' && directive.keyword !== 'undef') continue;
      const known = index.get(directive.name);
      if (known) known.push(directive);
      else index.set(directive.name, [directive]);
    }
  }
  return index.get(name) ?? NONE;
}
