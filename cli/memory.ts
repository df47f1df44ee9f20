/** What is left is for the garbage collector and for writing the result. */
const USABLE_SHARE = 0.25;

/** Whether long work should stop and report what it has. */
export function isMemoryLow(): boolean {
  // Loaded late, since it is slow to load and short runs never ask.
  const { used_heap_size: used, heap_size_limit: limit } = process.getBuiltinModule('node:v8').getHeapStatistics();
  return used > limit * USABLE_SHARE;
}
