import type { Constructor, Signature } from '../engine/rules/signature.js';

/** The word of a constructor whose notation is `word`, or starts `word(`, `word[` or `word {`. */
export function wordOf({ notation }: Constructor): string | undefined {
  const [first, second] = notation.slice(0, 2).map((part) => ('text' in part ? part.text : ''));
  const opens = notation.length === 1 || ['(', '[', '{'].includes(second);
  return opens && /^[^\s\0-@[-^`{-\x7f]/.test(first) ? first : undefined;
}

/** The constructors of `sort` that a program can write by their word, with no syntax of their own. */
export function formsOf(signature: Signature, sort: 'Expr' | 'Type'): Map<string, Constructor[]> {
  const { tags } = signature.sort(sort);
  const forms = new Map<string, Constructor[]>();
  for (const declared of signature.constructors) {
    const word = tags.has(declared.tag) ? wordOf(declared) : undefined;
    if (word !== undefined) forms.set(word, [...(forms.get(word) ?? []), declared]);
  }
  return forms;
}
