/** Past one of these, raylab refuses and names it. docs/limits.md lists them. */
export const LIMITS = {
  /** Steps in a run, unless the user sets another number. */
  steps: 30_000_000,
  /** The same for a run whose every step is verified or traced. */
  tracedSteps: 200_000,
  /** Seconds that the command line verifies a run for, unless the user sets the steps. A step costs as its state. */
  verifiedSeconds: 60,
  /** Steps in the long local runs of an exploration that verifies. */
  watchedSteps: 1_000_000,
  /** Steps in a run whose rules are counted for coverage. */
  countedSteps: 2000,
  /** Steps of a trace that are typeset. */
  typesetSteps: 1000,
  /** Rules and helper calls inside one another, in one derivation. */
  derivationDepth: 500_000,
  /** Operations of the matcher in one search for a derivation. */
  searchWork: 200_000_000,
  /** Items in the smaller of two collections that are joined. A rule that keeps doubling one stops here. */
  joinedItems: 1_000_000,
  /** Words and symbols in a program. Type-checking takes several kilobytes for each. */
  programTokens: 400_000,
  /** Brackets, and `let`s before their `in`, inside one another in a program. */
  programNesting: 200,
  /** Expressions inside one another in a program. A chain of operators of one precedence counts once. */
  expressionNesting: 700,
  /** Bytes in one file. */
  sourceBytes: 16 * 1024 * 1024,
  /** The same for a schedule. */
  scheduleBytes: 128 * 1024 * 1024,
  /** Values and lines in a JSON file. No file of `sourceBytes` has more. */
  jsonItems: 16 * 1024 * 1024,
  /** Changes of thread or rule in a schedule. */
  scheduleChoices: 8_000_000,
  /** Files and folders under one module's folder. */
  moduleEntries: 5000,
  /** Characters in a line of a rule file, and in a word or comment of a ground term. */
  lineLength: 10_000,
  /** Words and symbols in a ground term. */
  groundTokens: 200_000,
  /** Sorts in a rule set. */
  sorts: 500,
  /** Times that one name is replaced or extended. */
  redefinitions: 200,
  /** Words and symbols in one premise, conclusion, clause or declaration. */
  formulaTokens: 1000,
  /** Terms and premises inside one another in a rule, written or given as data. */
  ruleNesting: 200,
  /** Partial readings that the parser of the rule notation may try, on average, for each token. */
  readingsPerToken: 500,
  /** States and distinct outcomes in one exploration, unless it is given other limits. */
  states: 2_000_000,
  outcomes: 10_000,
  /** States that `explore --verify` checks again without reduction. */
  recheckedStates: 20_000,
  /** Entries in all the schedules that one exploration gives. */
  scheduleEntries: 5_000_000,
  /** States in a drawn state space. */
  graphStates: 300,
  /** Worker threads in one fuzzing campaign. */
  jobs: 256,
} as const;
