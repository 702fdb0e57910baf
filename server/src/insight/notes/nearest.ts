/** The candidate that is the fewest slips away from `word`, if that is at most `most`. Case costs nothing. */
export function nearest(word: string, candidates: Iterable<string>, most: number): string | undefined {
  const wanted = word.toLowerCase();
  let best: string | undefined;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > most) continue;
    const lower = candidate.toLowerCase();
    for (let slips = 0; slips <= most; slips++) {
      if (!isWithin(wanted, 0, lower, 0, slips)) continue;
      best = candidate;
      most = slips - 1;
    }
  }
  return best;
}

/** A slip is a character that is added, dropped or changed, or two that are swapped. */
function isWithin(a: string, i: number, b: string, k: number, slips: number): boolean {
  while (i < a.length && a.charCodeAt(i) === b.charCodeAt(k)) {
    i++;
    k++;
  }
  if (i >= a.length || k >= b.length) return Math.max(a.length - i, b.length - k) <= slips;
  if (slips === 0) return false;
  const isSwap = a[i] === b[k + 1] && a[i + 1] === b[k];
  return (
    isWithin(a, i + 1, b, k + 1, slips - 1) ||
    isWithin(a, i + 1, b, k, slips - 1) ||
    isWithin(a, i, b, k + 1, slips - 1) ||
    (isSwap && isWithin(a, i + 2, b, k + 2, slips - 1))
  );
}
