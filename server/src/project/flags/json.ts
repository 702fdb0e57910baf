import type { ParseError } from 'jsonc-parser';
import { FlagFileError, lineAt } from './flag-files';

/** Parses JSON that may have comments and trailing commas. */
export function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The slower parser forgives more, and knows where a fault is.
  }
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = jsonc().parse(text, errors, { allowTrailingComma: true });
  } catch {
    throw new FlagFileError(path, 1, 'invalid JSON (nested too deeply)');
  }
  if (errors.length === 0) return value;
  const cause = jsonc()
    .printParseErrorCode(errors[0].error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  throw new FlagFileError(path, lineAt(text, errors[0].offset), `invalid JSON (${cause})`);
}

/** The line on which an element of the top-level array starts. */
export function lineOfElement(text: string, index: number): number | undefined {
  try {
    const element = jsonc().parseTree(text)?.children?.[index];
    return element && lineAt(text, element.offset);
  } catch {
    return undefined;
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The strings of a field that may hold one, several or something else. */
export function stringsOf(value: unknown): string[] {
  return (Array.isArray(value) ? (value as unknown[]) : [value]).filter((item) => typeof item === 'string');
}

function jsonc(): typeof import('jsonc-parser') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use, to keep start-up short
  return require('jsonc-parser') as typeof import('jsonc-parser');
}
