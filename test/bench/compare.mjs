/** Our server beside clangd, and our CLI beside gcc, on one workload. */
import { collect, editTimes, firstHover, median, processTime } from './measures.mjs';
import { withProject } from './project.mjs';
import { CLANGD, CLI, OURS, withSession } from './session.mjs';

const FIRST_HOVER = { must: 3, aim: 10, speedUp: true };
const EDIT = { must: 30, aim: 100, speedUp: true };
const MEMORY = { must: 0.6, aim: 1 / 3 };
const PREPROCESS = { must: 3, aim: 1 };

export const COMPARISONS = { first: compareFirstHover, edits: compareEdits, preprocess: comparePreprocess };

export function compare(workload, names, options, report) {
  return withProject(workload, [1], async (project) => {
    const lines = project.files[0].text.split('\n').length - 1;
    report.heading(`${workload.title} (${lines} lines)`, ['ours', 'clangd or gcc']);
    await firstHover(OURS, project); // Brings the headers into the system's file cache, and fills ours.
    for (const name of names) await COMPARISONS[name](project, options, report);
  });
}

async function compareFirstHover(project, { runs, clangd }, report) {
  // In turns, so that a busy spell on the machine falls on all alike.
  const samples = await collect(runs, async () => {
    project.clearCache();
    return {
      uncached: await firstHover(OURS, project),
      cached: await firstHover(OURS, project),
      peer: clangd ? await firstHover(CLANGD, project) : undefined,
    };
  });
  const time = (key) => samples[0][key] && median(samples.map((sample) => sample[key].time));
  report.row('first hover, compiler answers cached', 'ms', time('cached'), time('peer'), FIRST_HOVER);
  report.row('first hover, no cache', 'ms', time('uncached'), time('peer'), FIRST_HOVER);
}

async function compareEdits(project, { edits, clangd }, report) {
  const measure = (server) =>
    withSession(server, project, async (session) => {
      const document = await session.openAndHover();
      const code = await editTimes(session, document, 'number', edits);
      const define = await editTimes(session, document, 'limit', edits);
      const floor =
        server === OURS ? await editTimes(session, document, 'number', edits, () => session.roundTrip()) : [];
      await session.diagnosed(document); // The peak includes the whole-file work.
      return { code, define, floor, memory: session.peakMegabytes() };
    });
  const ours = await measure(OURS);
  const peer = clangd ? await measure(CLANGD) : undefined;
  for (const [key, label] of [
    ['code', 'edit in code'],
    ['define', 'edit of a #define'],
  ]) {
    report.row(label, 'ms', median(ours[key]), peer && median(peer[key]), EDIT);
    report.row('  the slowest', 'ms', Math.max(...ours[key]), peer && Math.max(...peer[key]), { speedUp: true });
  }
  report.row('edit, then a request that does nothing', 'ms', median(ours.floor));
  report.row('peak memory', 'MB', ours.memory, peer?.memory, MEMORY);
}

async function comparePreprocess(project, { runs }, report) {
  const { workload, flags, files } = project;
  const ours = [process.execPath, CLI, 'preprocess', files[0].path, '--compiler', workload.compiler, '--', ...flags];
  const gcc = [workload.compiler, '-E', '-P', ...flags, files[0].path];
  await processTime(ours, project); // Fills the cache with the answers that only the whole file needs.
  const samples = await collect(runs, async () => [await processTime(ours, project), await processTime(gcc, project)]);
  const [ourTime, gccTime] = [0, 1].map((index) => median(samples.map((pair) => pair[index])));
  report.row('preprocess, whole process', 'ms', ourTime, gccTime, PREPROCESS);
}
