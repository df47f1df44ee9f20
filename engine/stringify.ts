class Punctuation {
  constructor(readonly text: string) {}
}

function stringifyDeep(root: unknown): string {
  const pending = [root];
  let text = '';
  while (pending.length > 0) {
    const next = pending.pop();
    if (next instanceof Punctuation) text += next.text;
    else if (typeof next !== 'object' || next === null) text += JSON.stringify(next);
    else {
      const isArray = Array.isArray(next);
      const entries = Object.entries(next).filter(([, part]) => part !== undefined);
      text += isArray ? '[' : '{';
      pending.push(new Punctuation(isArray ? ']' : '}'));
      for (let i = entries.length - 1; i >= 0; i--) {
        const [key, part] = entries[i] as [string, unknown];
        pending.push(part, new Punctuation((i > 0 ? ',' : '') + (isArray ? '' : `${JSON.stringify(key)}:`)));
      }
    }
  }
  return text;
}

/** JSON.stringify, also for a value that is nested too deeply for it. */
export function stringify(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch (error) {
    if (error instanceof RangeError) return stringifyDeep(value);
    throw error;
  }
}
