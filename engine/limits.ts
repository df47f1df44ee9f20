/** Past one of these, raylab refuses and names it. The manual lists them. */
export const LIMITS = {
  /** Rules and helper calls inside one another, in one derivation. */
  derivationDepth: 500_000,
  /** Operations of the matcher in one search for a derivation. */
  searchWork: 200_000_000,
  /** Brackets, and `let`s before their `in`, inside one another in a program. */
  programNesting: 200,
} as const;

export const MAX_SOURCE_BYTES = 16 * 1024 * 1024;
/** Tokens in one premise, conclusion or clause. */
export const MAX_FORMULA_TOKENS = 1000;
/** Nesting of terms and premises in a rule, written or given as data. */
export const MAX_RULE_DEPTH = 200;
/** Partial readings that the notation's parser may try, on average, for each token. */
export const MAX_READINGS_PER_TOKEN = 2000;
/** Files and folders under one module's folder. */
export const MAX_MODULE_ENTRIES = 5000;
