import { type CancellationToken, type Disposable, Uri, workspace } from 'vscode';
import type { ConfigurationParams, ConfigurationRequest } from 'vscode-languageclient';

const SECTION = 'macroInsight';

export function onDidChangeSettings(listener: () => void): Disposable {
  return workspace.onDidChangeConfiguration((change) => {
    if (change.affectsConfiguration(SECTION) || change.affectsConfiguration('files.encoding')) listener();
  });
}

/** Answers `workspace/configuration`, adding what only the editor knows: who chose the compiler. */
export async function supplySettings(
  params: ConfigurationParams,
  cancellation: CancellationToken,
  next: ConfigurationRequest.HandlerSignature,
): Promise<Awaited<ReturnType<typeof next>>> {
  const sections = await next(params, cancellation);
  if (!Array.isArray(sections)) return sections;
  return params.items.map(({ section, scopeUri }, index) =>
    section === SECTION ? { ...sections[index], ...compilerChoice(scopeUri) } : sections[index],
  );
}

function compilerChoice(scopeUri: string | undefined): { compilerPath: unknown; compilerPathFromWorkspace: boolean } {
  const settings = workspace.getConfiguration(SECTION, scopeUri ? Uri.parse(scopeUri) : null);
  const usersOwn = settings.inspect('compilerPath')?.globalValue ?? '';
  const compilerPath = workspace.isTrusted ? settings.get('compilerPath') : usersOwn;
  return { compilerPath, compilerPathFromWorkspace: Boolean(compilerPath) && compilerPath !== usersOwn };
}
