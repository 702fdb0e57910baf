/** Reads `.vscode/settings.json`, for `C_Cpp.default.*` and `${config:…}`. */

import type { Host } from '../../host';
import { isRecord } from '../files/json-values';
import { parseJson } from './json';

/** Gives the value of a dotted name, such as `C_Cpp.default.defines`. */
export type EditorSettings = (name: string) => unknown;

export function parseEditorSettings(host: Host, text: string, path: string): EditorSettings {
  const isBlank = text.replace(/\/\/.*/g, '').trim() === '';
  const json = isBlank ? {} : parseJson(host, text, path);
  return (name) => lookUp(json, name);
}

/** Any part of a name may be nested instead of dotted. */
function lookUp(section: unknown, name: string): unknown {
  if (!isRecord(section)) return undefined;
  if (Object.hasOwn(section, name)) return section[name] ?? undefined;
  return Object.keys(section)
    .filter((key) => name.startsWith(`${key}.`))
    .map((key) => lookUp(section[key], name.slice(key.length + 1)))
    .find((value) => value !== undefined);
}
