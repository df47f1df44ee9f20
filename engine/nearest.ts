const LONGEST_COMPARED = 64;

/** Edits, where swapping two neighbours is one, and a change of case is almost free. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const change = a[i - 1] === b[j - 1] ? 0 : a[i - 1].toLowerCase() === b[j - 1].toLowerCase() ? 0.1 : 1;
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + change);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}

/** The candidate that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_COMPARED) return undefined;
  let best: string | undefined;
  let least = word.length < 3 ? word.length - 0.5 : Math.max(1, word.length / 3) + 0.5;
  for (const candidate of candidates) {
    if (candidate.length > LONGEST_COMPARED) continue;
    // People seldom get the first letter wrong.
    const edits = distance(word, candidate) + (candidate[0] === word[0] ? 0 : 0.01);
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** A diagnostic's notes: one suggestion, or none. */
export function didYouMean(word: string, candidates: Iterable<string>): string[] {
  const suggestion = nearest(word, candidates);
  return suggestion === undefined ? [] : [`did you mean ${suggestion}?`];
}
