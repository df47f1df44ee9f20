export const KEYWORDS: ReadonlySet<string> = new Set(
  'class def val var let in if else while new true false null this'.split(' '),
);

/** The language's own forms. They are names to the grammar, and a member may have one, but no variable may. */
export const BUILT_IN_WORDS: ReadonlySet<string> = new Set(
  'rasync await yield awaitNext awaitNextOrDone yieldNext Some None List Nil'.split(' '),
);

/** Binary operators, loosest first. */
export const OPERATOR_LEVELS: readonly (readonly string[])[] = [
  ['||'],
  ['&&'],
  ['==', '!='],
  ['<', '<=', '>', '>='],
  ['::'],
  ['+', '-'],
  ['*', '/', '%'],
];

export function levelOf(operator: string): number {
  return OPERATOR_LEVELS.findIndex((level) => level.includes(operator));
}

/** The core's constructor for each binary operator that evaluates both operands. */
export const OPERATOR_CONSTRUCTORS: ReadonlyMap<string, string> = new Map([
  ['==', 'Equal'],
  ['!=', 'NotEqual'],
  ['<', 'Less'],
  ['<=', 'LessOrEqual'],
  ['>', 'Greater'],
  ['>=', 'GreaterOrEqual'],
  ['::', 'Prepend'],
  ['+', 'Add'],
  ['-', 'Subtract'],
  ['*', 'Multiply'],
  ['/', 'Divide'],
  ['%', 'Remainder'],
]);
