import { PARSE_CACHE_FILE, builtinParseCache } from '../loader/rule-sets.js';
import { SNAPSHOT_FILE, takeSnapshot } from '../loader/snapshot.js';

/** The JSON files that spare a command the parsing of the built-in rules, in the order in which they are written. */
export const PRECOMPUTED = new Map<string, () => unknown>([
  [PARSE_CACHE_FILE, builtinParseCache],
  [SNAPSHOT_FILE, takeSnapshot],
]);
