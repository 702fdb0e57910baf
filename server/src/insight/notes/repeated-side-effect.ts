/** `++`, `--` or an assignment in an argument, where one run of the code evaluates two copies of it. */
import { type Origin, originOf } from '../../preprocessor/expansion/origin';
import type { Code, Run } from '../syntax/code';
import { parseWhole } from '../syntax/expression';
import { Flow } from '../syntax/flow';
import { startsStatement } from '../syntax/statements';
import { ASSIGNMENTS } from '../syntax/words';
import { Evaluator } from '../value/evaluator';
import { targetOf } from '../value/types';
import { type Group, sourceOf } from './groups';
import type { Finding } from './note';
import type { Scene } from './scene';

const MOST_COPIES = 32;

export function repeatedSideEffect(scene: Scene): Finding[] {
  const { code } = scene;
  const findings: Finding[] = [];
  let flow: Flow | undefined;
  for (const all of copiesOfEffects(scene)) {
    const evaluator = new Evaluator(code, targetOf(scene.passage.unit));
    const known = (flow ??= new Flow(code, (test) => evaluator.evaluate(test)?.value));
    const copies = all.slice(0, MOST_COPIES).filter((index) => known.isEvaluated(index));
    for (const [first, second] of pairsOf(copies)) {
      const argument = known.runTogether(first, second) ? repeatedArgument(scene, first, second) : undefined;
      if (!argument) continue;
      const { name } = argument.call.macro;
      const message = `${name} evaluates ${code.excerpt(argument)} more than once, so its ${code.text(first)} is repeated. Put the value in a variable first.`;
      findings.push(scene.finding(argument.call, { code: 'repeated-side-effect', message }));
      break;
    }
  }
  return findings;
}

/** For each operator that an argument brought in more than once, the indexes of its copies. */
function copiesOfEffects(scene: Scene): number[][] {
  const copies = new Map<Origin | number, number[]>();
  scene.code.tokens.forEach((token, index) => {
    const { text } = token;
    const origin = originOf(token);
    if (origin?.kind !== 'argument' || !(text === '++' || text === '--' || ASSIGNMENTS.has(text))) return;
    const source = sourceOf(token);
    const key = originOf(source) ?? source.offset;
    copies.set(key, [...(copies.get(key) ?? []), index]);
  });
  return [...copies.values()].filter((indexes) => indexes.length > 1);
}

function pairsOf(indexes: readonly number[]): [number, number][] {
  return indexes.flatMap((first, i) => indexes.slice(i + 1).map((second): [number, number] => [first, second]));
}

/** The argument whose two uses hold the copies, unless it is a statement, which a macro repeats on purpose. */
function repeatedArgument(scene: Scene, first: number, second: number): Group | undefined {
  const { code, groups } = scene;
  const usesAt = (index: number): Group[] =>
    groups.filter(({ use, start, end }) => use && start <= index && index < end);
  const [firstUses, secondUses] = [usesAt(first), usesAt(second)];
  const isTwin = (a: Group, b: Group): boolean => a.call === b.call && a.use !== b.use;
  const argument = firstUses.findLast((use) => secondUses.some((other) => isTwin(use, other)));
  const twin = argument && secondUses.find((other) => isTwin(argument, other));
  if (!argument || !twin || !(scene.isUsers(code.tokens[first]) || scene.isUsers(argument.call.name))) return undefined;
  if (isStatement(code, argument) && isStatement(code, twin)) return undefined;
  // In braces, `=` initializes a member or belongs to a body of its own.
  for (let open = code.encloser(first); open >= argument.start; open = code.encloser(open)) {
    if (code.text(open) === '{' || (code.text(open) === '[' && !isSubscript(code, open))) return undefined;
  }
  const item = itemAround(code, argument, first);
  return code.text(item.start) !== '.' && parseWhole(code, item) && !isDeclaration(code, item) ? argument : undefined;
}

function isStatement(code: Code, { start, end }: Run): boolean {
  while (code.text(start - 1) === '(' && code.partner(start - 1) === end && !code.isWord(start - 2)) {
    start--;
    end++;
  }
  const isInHead = code.text(code.encloser(start)) === '(';
  return !isInHead && startsStatement(code, start) && (code.text(end) === ';' || end === code.length);
}

function isSubscript(code: Code, open: number): boolean {
  return code.isName(open - 1) || code.closes(open - 1);
}

/** Variable arguments are a list. */
function itemAround(code: Code, run: Run, index: number): Run {
  const commas = code.outermost(run).filter((at) => code.text(at) === ',');
  return {
    start: (commas.findLast((at) => at < index) ?? run.start - 1) + 1,
    end: commas.find((at) => at > index) ?? run.end,
  };
}

/** `Node *next = 0` parses as an expression. */
function isDeclaration(code: Code, { start }: Run): boolean {
  return code.isName(start) && /^[*&]$/.test(code.text(start + 1)) && code.text(start + 3) === '=';
}
