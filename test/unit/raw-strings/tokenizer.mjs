/** Tokenizes as VS Code does: its own grammars, its own libraries, and injections found through `injectTo`. */
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { grammarContributions } from '../../../syntaxes/generate.mjs';
import { ensureCodeServer } from '../../editor/install.mjs';

export const HOST_LANGUAGES = ['c', 'cpp', 'cuda-cpp', 'objective-c', 'objective-cpp'];

const root = fileURLToPath(new URL('../../..', import.meta.url));
const wasm = readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm'));
const onigLib = oniguruma.loadWASM(wasm).then(() => oniguruma);

function builtInGrammars() {
  const { extensions } = ensureCodeServer();
  return readdirSync(extensions).flatMap((name) => {
    const manifest = path.join(extensions, name, 'package.json');
    if (!existsSync(manifest)) return [];
    return locate(JSON.parse(readFileSync(manifest, 'utf8')).contributes?.grammars ?? [], path.dirname(manifest));
  });
}

function locate(grammars, folder) {
  return grammars.map((grammar) => ({ ...grammar, path: path.join(folder, grammar.path) }));
}

/** Returns a function from a language id to its grammar. `extra` holds the grammars of other extensions. */
export function createEditor(options = {}) {
  // Not before the first use, so that a test file loads where code-server is missing.
  let editor;
  return (id) => (editor ??= loadEditor(options))(id);
}

function loadEditor({ injections = true, extra = [] }) {
  const installed = [...builtInGrammars(), ...(injections ? locate(grammarContributions(), root) : [])];
  const registry = new textmate.Registry({
    onigLib,
    async loadGrammar(scope) {
      const file = installed.findLast(({ scopeName }) => scopeName === scope)?.path;
      if (file) return textmate.parseRawGrammar(readFileSync(file, 'utf8'), file);
      return extra.find(({ scopeName }) => scopeName === scope) ?? null;
    },
    getInjections: (scope) =>
      installed
        .filter(({ injectTo }) => injectTo?.some((target) => `${scope}.`.startsWith(`${target}.`)))
        .map(({ scopeName }) => scopeName),
  });
  const loaded = {};
  return (id) => (loaded[id] ??= registry.loadGrammar(installed.findLast(({ language }) => language === id).scopeName));
}

/** The list of scopes at each offset of the text. Line ends have none. */
export function scopesByOffset(grammar, text) {
  const scopes = new Array(text.length);
  let state = textmate.INITIAL;
  let offset = 0;
  for (const lineWithReturn of text.split('\n')) {
    const line = lineWithReturn.replace(/\r$/, '');
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (const token of tokens) {
      scopes.fill(token.scopes, offset + token.startIndex, offset + Math.min(token.endIndex, line.length));
    }
    state = ruleStack;
    offset += lineWithReturn.length + 1;
  }
  return scopes;
}
