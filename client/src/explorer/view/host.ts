/** The page's only way out. */
import type { Announcement, Host, Question, ToPage } from '../bridge';

declare function acquireVsCodeApi(): { postMessage(question: Question): void };

const editor = acquireVsCodeApi();
const waiting = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
let questions = 0;

export function ask<Method extends keyof Host>(
  method: Method,
  ...[argument]: Parameters<Host[Method]>
): ReturnType<Host[Method]> {
  const id = questions++;
  editor.postMessage({ id, method, argument });
  return new Promise((resolve, reject) => waiting.set(id, { resolve, reject })) as ReturnType<Host[Method]>;
}

export function listen(onAnnouncement: (announcement: Announcement) => void): void {
  window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
    if ('announcement' in data) return onAnnouncement(data.announcement);
    if (data.error === undefined) waiting.get(data.id)?.resolve(data.result as never);
    else waiting.get(data.id)?.reject(new Error(data.error));
    waiting.delete(data.id);
  });
}
