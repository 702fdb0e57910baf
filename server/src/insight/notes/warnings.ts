import { capturedName } from './captured-name';
import { equalsInDefinition } from './equals-in-definition';
import type { Finding } from './note';
import { precedence } from './precedence';
import { repeatedSideEffect } from './repeated-side-effect';
import type { Scene } from './scene';
import { spaceBeforeParameters } from './space-before-parameters';
import { trailingSemicolon } from './trailing-semicolon';
import { unguardedStatements } from './unguarded-statements';

/** Rules for a `#define` that does not say what was meant, in which case its result is nonsense. */
const SLIPS = [equalsInDefinition, trailingSemicolon];
const HAZARDS = [precedence, repeatedSideEffect, unguardedStatements, capturedName];

/** The harm that an outermost call does, and the calls within it. */
export function warningsIn(scene: Scene): Finding[] {
  if (scene.groups.length === 0 || scene.problems.length > 0) return [];
  for (const rules of [[spaceBeforeParameters], SLIPS, HAZARDS]) {
    const findings = rules.flatMap((rule) => rule(scene));
    if (findings.length > 0) return distinct(findings);
  }
  return [];
}

/** An argument that is used twice repeats each mistake in it. */
export function distinct<T extends Finding>(findings: readonly T[]): T[] {
  return findings.filter(
    ({ code, span, definition }, index) =>
      index ===
      findings.findIndex(
        (other) => other.code === code && other.span.start === span.start && other.definition === definition,
      ),
  );
}
