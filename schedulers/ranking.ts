/**
 * Finds the item of highest priority. The leader is held outside the heap of the others, so it stays the same
 * until `lead` is next called, and its priority may be changed in place.
 */
export class Ranking<T extends { readonly priority: number }> {
  leader: T | undefined = undefined;
  private readonly heap: T[] = [];

  add(item: T): void {
    const { heap } = this;
    let at = heap.length;
    while (at > 0 && heap[(at - 1) >> 1].priority < item.priority) {
      heap[at] = heap[(at - 1) >> 1];
      at = (at - 1) >> 1;
    }
    heap[at] = item;
  }

  dropLeader(): void {
    this.leader = undefined;
  }

  /** Not for an empty ranking. */
  lead(): T {
    const { heap, leader } = this;
    if (leader !== undefined && (heap.length === 0 || heap[0].priority <= leader.priority)) return leader;
    const best = heap[0];
    const displaced = leader ?? heap.pop();
    if (heap.length > 0) this.replaceTop(displaced as T);
    this.leader = best;
    return best;
  }

  private replaceTop(item: T): void {
    const { heap } = this;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1].priority > heap[child].priority) child++;
      if (heap[child].priority <= item.priority) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = item;
  }
}
