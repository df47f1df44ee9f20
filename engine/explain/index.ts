export { type BrokenProperty, explainBreach, formatBreach } from './breach.js';
export type { Miss, ShownPremise } from './miss.js';
export { type RuleVerdict, type StuckThread, formatStuck, formatVerdict, placeOf, whyNot, whyStuck } from './stuck.js';
export { type TypeFault, typeError } from './type-error.js';
