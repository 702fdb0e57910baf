import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const NODE = {
  regex: `^(node:|(${builtinModules.join('|')})$)`,
  message: 'This layer knows nothing of Node. Files reach it through an interface that project/ implements.',
};
const VSCODE = { regex: '^vscode$|^vscode-languageclient|/client/', message: 'The server knows nothing of VS Code.' };
const TRANSPORT = {
  regex: '^vscode-(jsonrpc|languageserver(-protocol)?)(/|$)',
  message: 'Only lsp/ speaks the protocol.',
};
const SERVER = {
  regex: '/server/(?!src/protocol$)',
  message: 'Of the server, the client imports only protocol.ts.',
};
const OUTSIDE_THE_PAGE = {
  regex: `${NODE.regex}|^vscode`,
  message: 'The webview is a browser page. It reaches the editor through host.ts.',
};

function layers(...names) {
  return { regex: `(^|/)\\.\\./(${names.join('|')})(/|$)`, message: 'A layer must not import the layers above it.' };
}

function forbid(files, patterns, rules = {}) {
  return { files: [files], rules: { 'no-restricted-imports': ['error', { patterns }], ...rules } };
}

const NO_NODE_GLOBALS = {
  'no-restricted-globals': ['error', 'process', 'Buffer', 'require', '__dirname', '__filename', 'setImmediate'],
};

const NO_MARKUP = {
  'no-restricted-properties': [
    'error',
    ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
      property,
      message: 'Source text goes into the page as text only.',
    })),
  ],
};

export default defineConfig(
  globalIgnores(['dist/', '.vscode-test/', 'test/fixtures/', 'test/editor/code-server/']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  { files: ['test/editor/suite/**'], languageOptions: { globals: globals.mocha } },
  // These hand functions to a browser page.
  { files: ['test/editor/**/*.mjs'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommended],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  forbid('server/src/**', [VSCODE]),
  forbid('server/src/project/**', [VSCODE, TRANSPORT, layers('lsp', 'cli')]),
  forbid('server/src/insight/**', [NODE, VSCODE, TRANSPORT, layers('project', 'lsp', 'cli')], NO_NODE_GLOBALS),
  forbid(
    'server/src/preprocessor/**',
    [NODE, VSCODE, TRANSPORT, layers('insight', 'project', 'lsp', 'cli')],
    NO_NODE_GLOBALS,
  ),
  forbid('client/**', [SERVER]),
  forbid('client/src/explorer/view/**', [SERVER, OUTSIDE_THE_PAGE], { ...NO_NODE_GLOBALS, ...NO_MARKUP }),
);
