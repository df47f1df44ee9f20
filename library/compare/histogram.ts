/** Counts of whole numbers, which give exact percentiles without keeping every sample. */
export class Histogram {
  size = 0;
  private readonly counts = new Map<number, number>();

  add(value: number): void {
    this.size++;
    this.counts.set(value, (this.counts.get(value) ?? 0) + 1);
  }

  /** The least sample that at least `percent` of the samples do not exceed. */
  percentile(percent: number): number {
    let seen = 0;
    for (const [value, count] of [...this.counts].sort(([a], [b]) => a - b)) {
      seen += count;
      if (seen * 100 >= this.size * percent) return value;
    }
    return NaN;
  }
}
