import type { DefinitionText } from '../protocol.js';

/** Where the user's rules define or replace this name. */
export function headerIn(patch: string, { kind, name }: Pick<DefinitionText, 'kind' | 'name'>): number | undefined {
  const headers = [...patch.matchAll(/^(?:replace +)?(\w+) +(\S+)/gm)];
  return headers.find((header) => header[1] === kind && header[2] === name)?.index;
}

export function replacementOf({ kind, name, body }: DefinitionText): string {
  return `replace ${kind} ${name}\n${body}`;
}

/** A new rule with this body. It is named like `model`, with the next number that is free. */
export function newRule(model: string, body: string, patch: string, definitions: readonly DefinitionText[]): string {
  const stem = model.replace(/\d+$/, '');
  const isTaken = (name: string): boolean =>
    definitions.some((known) => known.name === name) || headerIn(patch, { kind: 'rule', name }) !== undefined;
  let name = model;
  for (let number = 2; isTaken(name); number++) name = `${stem}${number}`;
  return `rule ${name}\n${body}`;
}

export function templateFor(conclusion: string): string {
  const lines = [
    'Say what the rule does.',
    '',
    '// Premises go here, one a line. Then fill in the conclusion.',
    '-'.repeat(24),
    conclusion,
  ];
  return lines.map((line) => line && `  ${line}`).join('\n');
}
