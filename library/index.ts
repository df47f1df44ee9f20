// The public API, but for what reads files. All of it runs in a browser.
export { type Diagnostic, RaylabError, type Source } from '../engine/diagnostic.js';
export type { Miss, StuckThread } from '../engine/explain/index.js';
export type { LintFinding } from '../engine/inspect/lint.js';
export type { Json, Outcome, Status } from '../engine/run/outcome.js';
export type { Scheduler, Thread } from '../engine/run/scheduler.js';
export type { TraceStep } from '../engine/trace/index.js';
export type { SchedulerFactory, SchedulerOptions } from '../schedulers/index.js';
export type { Patch } from '../spec/rule.generated.js';
export { type CheckOptions, type CheckResult, check } from './check.js';
export type { Comparison, Measurements } from './compare/comparison.js';
export { type CompareOptions, compare } from './compare/index.js';
export { type ExploreOptions, type ExploreResult, type Exploring, explore, startExploring } from './explore.js';
export { type Coverage, type CoverageOptions, coverage } from './coverage.js';
export type { PropertyViolation } from './findings.js';
export { type Definition, type RuleDifference, diffRules, lintRules, listRules } from './inspect.js';
export type { ProgramInput } from './prepare.js';
export type { RuleInput, RuleSelection, Rules } from './rules.js';
export { type RunOptions, type RunResult, run } from './run.js';
