export * from './library/index.js';
export { loadRules } from './loader/load-rules.js';
export { readSource } from './loader/text.js';
