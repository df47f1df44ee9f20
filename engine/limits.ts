/** Past one of these, raylab refuses and names it. The manual lists them. */
export const LIMITS = {
  /** Rules and helper calls inside one another, in one derivation. */
  derivationDepth: 500_000,
  /** Operations of the matcher in one search for a derivation. */
  searchWork: 200_000_000,
} as const;
