import { randomUUID } from 'node:crypto';
import { Uri, type Webview, type WebviewOptions } from 'vscode';

const STYLES = ['explorer.css', 'explorer-code.css', 'explorer-tabs.css'];

export function pageOptions(extension: Uri): WebviewOptions {
  return {
    enableScripts: true,
    enableForms: false,
    localResourceRoots: [Uri.joinPath(extension, 'dist'), Uri.joinPath(extension, 'client/media')],
  };
}

/** An empty page, which its script fills. No source text is ever part of this markup, and Trusted Types forbid making more. */
export function pageFor(webview: Webview, extension: Uri): string {
  const address = (path: string): Uri => webview.asWebviewUri(Uri.joinPath(extension, path));
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    `style-src ${webview.cspSource}`,
    `script-src 'nonce-${nonce}'`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Expansion Explorer</title>
    ${STYLES.map((name) => `<link rel="stylesheet" href="${address(`client/media/${name}`)}">`).join('')}
  </head>
  <body><script nonce="${nonce}" src="${address('dist/explorer.js')}"></script></body>
</html>`;
}
