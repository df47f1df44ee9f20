export * from './library/index.js';
export type { Finding, FuzzResult } from './library/fuzz/result.js';
export { type DocsOptions, renderDocs } from './loader/docs.js';
export { type FuzzOptions, fuzz } from './loader/fuzz.js';
export { loadRules } from './loader/load-rules.js';
export { readSource } from './loader/text.js';
