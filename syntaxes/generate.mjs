/**
 * Writes the grammars in this folder, and their entries in package.json.
 * With --check it changes nothing, and exits with 1 if a file is out of date.
 */
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { injections } from './injections.mjs';
import { LANGUAGES } from './languages.mjs';
import { LITERAL_SCOPE, embeddedScope, literalGrammar } from './literal.mjs';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const EXTENSION = '.tmLanguage.json';

/** The value of `contributes.grammars`. */
export function grammarContributions() {
  return grammars().map(({ contribution }) => contribution);
}

/** The files under `root` that are out of date, each with the text that it should have, or none if it should go. */
export function staleFiles(root = ROOT) {
  const read = (file) => existsSync(file) && readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
  const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
  const wanted = new Map();
  for (const name of readdirSync(path.join(root, 'syntaxes'))) {
    if (name.endsWith(EXTENSION)) wanted.set(path.join(root, 'syntaxes', name), undefined);
  }
  for (const { contribution, grammar } of grammars()) {
    wanted.set(path.join(root, contribution.path), grammarText(grammar));
  }
  const file = path.join(root, 'package.json');
  const manifest = JSON.parse(read(file));
  if (json(manifest.contributes.grammars) !== json(grammarContributions())) {
    manifest.contributes.grammars = grammarContributions();
    wanted.set(file, json(manifest));
  }
  return [...wanted].filter(([file, text]) => read(file) !== text).map(([file, text]) => ({ file, text }));
}

function grammars() {
  const embeddedLanguages = Object.fromEntries(
    LANGUAGES.filter(({ id }) => id).map(({ id }) => [embeddedScope(id), id]),
  );
  const file = (name) => `./syntaxes/${name}${EXTENSION}`;
  return [
    { contribution: { scopeName: LITERAL_SCOPE, path: file('literal') }, grammar: literalGrammar() },
    ...injections().map(({ name, hosts, selector, ...rules }) => {
      const scopeName = `${LITERAL_SCOPE}.${name}`;
      const injectTo = hosts.map((host) => `source.${host}`);
      return {
        contribution: { scopeName, path: file(name), injectTo, ...(hosts.includes(name) && { embeddedLanguages }) },
        grammar: { scopeName, injectionSelector: selector, ...rules },
      };
    }),
  ];
}

/** One rule a line: smaller than indented JSON, and a change to the table shows as a few lines. */
function grammarText({ patterns, repository = {}, ...rest }) {
  const head = JSON.stringify({ comment: 'Written by generate.mjs.', ...rest }).slice(0, -1);
  const listed = patterns.map((rule) => `\n${JSON.stringify(rule)}`);
  const named = Object.entries(repository).map(([name, rule]) => `\n"${name}":${JSON.stringify(rule)}`);
  return `${head},"patterns":[${listed.join()}\n],"repository":{${named.join()}}}\n`;
}

function main() {
  const { values } = parseArgs({ options: { check: { type: 'boolean' } } });
  for (const { file, text } of staleFiles()) {
    if (values.check) {
      console.error(`${path.relative(ROOT, file)} is out of date. Run \`node syntaxes/generate.mjs\`.`);
      process.exitCode = 1;
    } else if (text === undefined) rmSync(file);
    else writeFileSync(file, text);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) main();
