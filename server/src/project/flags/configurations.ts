/** The ways in which one file may be built, and what the user's choices among them mean. */

import type { PathRules } from '../../host';
import type { ConfigurationChoice } from '../../protocol/stored-choices';

/** A database, one of its entries for a file, or a configuration of `c_cpp_properties.json`. */
export interface Configuration extends ConfigurationChoice {
  readonly isDatabase: boolean;
  readonly current: boolean;
  /** What tells it from the others, such as its macros. */
  readonly detail?: string;
}

export class Choices {
  constructor(
    private readonly paths: PathRules,
    /** Latest first. */
    private readonly all: readonly ConfigurationChoice[],
  ) {}

  /** Chosen databases come first. Without any, the places are still found one by one. */
  ordered<T extends { readonly path: string }>(places: Iterable<T>): Iterable<T> {
    const databases = this.all.filter(({ name }) => name === undefined).reverse();
    const rank = ({ path }: T): number => databases.findLastIndex(({ flagFile }) => this.paths.same(flagFile, path));
    return databases.length === 0 ? places : [...places].sort((first, second) => rank(second) - rank(first));
  }

  nameIn(flagFile: string, source?: string): string | undefined {
    return this.all.find((choice) => choice.name !== undefined && this.concerns(choice, { flagFile, source }))?.name;
  }

  /** The choices once one of a file's configurations is picked. Undefined goes back to the automatic one. */
  after(offered: readonly Configuration[], picked: Configuration | undefined): ConfigurationChoice[] {
    // A configuration may name its own database, so picking one also drops the preferred databases.
    const replaced = picked?.isDatabase ? [picked] : offered;
    const kept = this.all.filter((choice) => !replaced.some((other) => this.concerns(choice, other)));
    if (!picked) return kept;
    const { flagFile, source, name, isDatabase } = picked;
    return [
      ...(isDatabase ? [{ flagFile }] : []),
      ...(name === undefined ? [] : [{ flagFile, source, name }]),
      ...kept,
    ];
  }

  private concerns(choice: ConfigurationChoice, { flagFile, source = '' }: ConfigurationChoice): boolean {
    const { paths } = this;
    return paths.same(choice.flagFile, flagFile) && (choice.source === undefined || paths.same(choice.source, source));
  }
}

export function configurationLabel({ flagFile, name }: ConfigurationChoice): string {
  return name === undefined ? flagFile : `${name} in ${flagFile}`;
}

/** Numbers each name that an earlier one already has. */
export function distinctNames(names: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return names.map((name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  });
}
