/** Bundles the client, the explorer's script, the server and the CLI into dist/. Each bundle stands alone: nothing needs node_modules. */
import { chmodSync, copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('.', import.meta.url));
const dist = path.join(root, 'dist');

const BUNDLES = [
  { name: 'extension', entry: 'client/src/extension.ts', external: ['vscode'] },
  {
    name: 'explorer',
    entry: 'client/src/explorer/view/main.ts',
    platform: 'browser',
    format: 'iife',
    target: 'es2022',
  },
  { name: 'server', entry: 'server/src/lsp/main.ts' },
  { name: 'cli', entry: 'server/src/cli/main.ts', banner: { js: '#!/usr/bin/env node' } },
  // Loaded only when a result needs laying out, so that it costs nothing at start-up.
  { name: 'clang-format', entry: 'server/src/project/clang-format.ts', define: { 'import.meta.url': '""' } },
];

const results = await Promise.all(BUNDLES.map(bundle));
chmodSync(path.join(dist, 'cli.js'), 0o755);
copyFileSync(
  path.join(root, 'node_modules/@wasm-fmt/clang-format/clang-format.wasm'),
  path.join(dist, 'clang-format.wasm'),
);
writeFileSync(path.join(dist, 'THIRD-PARTY-NOTICES.txt'), bundledPackages(results).map(notice).join('\n\n'));

function bundle({ name, entry, ...options }) {
  return build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: path.join(dist, `${name}.js`),
    bundle: true,
    // MACRO_INSIGHT_DEBUG keeps the names, for profiles and stack traces.
    minify: !process.env.MACRO_INSIGHT_DEBUG,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    // ES modules shed their unused parts, and jsonc-parser's UMD build cannot be bundled.
    mainFields: ['module', 'main'],
    // A sibling bundle is loaded from dist/ at run time.
    external: ['./clang-format.js'],
    legalComments: 'none',
    metafile: true,
    logLevel: 'warning',
    ...options,
  });
}

function bundledPackages(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  return [...new Set(folders)].sort().map((folder) => path.resolve(root, folder));
}

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(path.join(folder, file), 'utf8').trim());
  return [`===== ${name} ${version} (${license}) =====`, ...texts].join('\n\n') + '\n';
}
