import { buildPlayground } from './playground.mjs';

/** ES modules for Node, each written as dist/NAME.js. They share chunks, which lie beside them. */
export const NODE_ENTRIES = {
  index: 'index.ts',
  main: 'cli/main.ts',
  'fuzz-worker': 'loader/fuzz-worker.ts',
};

/** Async functions that run after the rest is built, and write with `emit` of dist.mjs. */
export const EXTRA_BUILDS = [buildPlayground];
