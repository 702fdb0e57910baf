import { onTestFinished } from 'vitest';
import { useSnippets } from '../support/snippets.mjs';

/** Like `useSnippets`, for one-line sources: ` ¶ ` ends a line, and a leading `C++ ` chooses that language. */
export function useLines() {
  const open = useSnippets();
  return async (text, options) => {
    const name = text.startsWith('C++ ') ? 'main.cpp' : 'main.c';
    const document = await open(`${text.replace(/^C\+\+ /, '').replaceAll(' ¶ ', '\n')}\n`, { name, ...options });
    onTestFinished(() => document.close());
    return Object.assign(document, { name });
  };
}

/** The lines of a template literal, without its indentation. */
export function lines({ raw }) {
  return raw[0].trim().split(/\s*\n\s*/);
}

export function codesOf(list) {
  return list.map(({ code }) => code);
}
