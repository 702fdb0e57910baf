/** Directives that a compiler would reject. */
import { macroOf } from '../../preprocessor/expansion/macro';
import type { Problem } from '../../preprocessor/expansion/problem';
import { Flow, type Inclusion, type Stretch } from '../../preprocessor/history/stretch';
import { Directive } from '../../preprocessor/scan/directive';
import { DIRECTIVE_KEYWORDS } from '../../preprocessor/unit/directive-runner';
import { sizeProblem } from '../../preprocessor/unit/operands';
import { countWhile } from '../../preprocessor/work/sorted';
import type { Passage } from '../calls/passage';
import { nearest } from '../notes/nearest';
import { type Finding, type Fix, remove, replace, spanOf } from '../notes/note';
import type { Span } from '../subject/span';
import type { UnknownNames } from './unknown-names';

const REPORTED = new Set([
  'unknown-directive',
  'invalid-condition',
  'paste-at-edge',
  'hash-without-parameter',
  'limit',
]);
/** Other languages' words, which are nearer to another directive than to the one that is meant. */
const FOREIGN_KEYWORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({ elseif: 'elif', elsif: 'elif', end: 'endif', fi: 'endif', undefine: 'undef', def: 'define' }),
);

/** The directives that are run, each with the stretch that ends at it. */
export function* activeDirectives({ stretches }: Inclusion): Generator<{ directive: Directive; stretch: Stretch }> {
  for (const [index, stretch] of stretches.entries()) {
    const directive = stretch.closer;
    const isSplit = stretches.at(index + 1)?.splitAt !== undefined;
    // After a branch that was taken, an `#elif` is passed over.
    const isPassedOver = directive?.continuesConditional && stretch.flow !== Flow.Seeking;
    if (directive && !isSplit && !isPassedOver) yield { directive, stretch };
  }
}

export function directiveErrors({ unit, directive, stretch }: Passage, unknownNames: UnknownNames): Finding[] {
  if (!directive) return [];
  const first = countWhile(unit.problems, (problem) => problem.stretch.sequence < stretch.sequence);
  const last = countWhile(unit.problems, (problem) => problem.stretch.sequence <= stretch.sequence);
  const problems: Problem[] = unit.problems.slice(first, last);
  // Parsing every body would cost memory, and only one with an operator can have these faults.
  const definition =
    directive.keyword === 'define' &&
    !sizeProblem(directive, unit.limits) &&
    /(?:#|%:)[^]*(?:#|%:)/.test(directive.text) &&
    macroOf(directive);
  if (definition && definition.problem) problems.push(definition.problem);
  return problems
    .filter((problem) => REPORTED.has(problem.code) && !unknownNames.mayHaveCaused(problem, stretch))
    .map((problem) => findingOf(problem, directive))
    .filter((finding) => finding.code === 'limit' || !unknownNames.choseBranchOf(finding));
}

function findingOf({ code, message, token }: Problem, directive: Directive): Finding {
  const isOwn = token.anchor === directive;
  const span = code === 'limit' ? spanOf(directive.keywordToken) : isOwn ? spanOf(token) : operandSpan(directive);
  if (code === 'unknown-directive') {
    const word = token.text.toLowerCase();
    const meant = FOREIGN_KEYWORDS.get(word) ?? nearest(word, DIRECTIVE_KEYWORDS, word.length < 4 ? 1 : 2);
    if (!meant || meant === token.text) return { code, message, span };
    const fix: Fix = { title: `Change to #${meant}`, edits: [replace(token, meant)] };
    return { code, message: `${message} Did you mean #${meant}?`, span, fixes: [fix] };
  }
  if (code === 'paste-at-edge') {
    const gap = token === directive.tokens.at(-1) ? '' : ' ';
    return {
      code,
      message,
      span,
      fixes: [{ title: `Remove the ## from ${directive.name}`, edits: [remove(token, gap)] }],
    };
  }
  const definition = !isOwn && token.anchor instanceof Directive ? token.anchor : undefined;
  return { code, message, span, definition };
}

function operandSpan({ tokens }: Directive): Span {
  return spanOf(tokens[Math.min(2, tokens.length - 1)], tokens.at(-1));
}
