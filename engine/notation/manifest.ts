import type { Manifest } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import { didYouMean } from '../nearest.js';
import type { TextItem } from './items.js';
import { wordsOf } from './lines.js';

const KEYS = ['base', 'with', 'needs', 'language', 'order'] as const;

export function readManifest({ kind, name, description, lines, at }: TextItem): Manifest {
  const manifest: Manifest = { kind: kind as Manifest['kind'], name, description, at };
  for (const line of lines) {
    const [first, ...words] = wordsOf(line);
    const key = KEYS.find((known) => known === first.text);
    if (key === undefined) {
      const notes = didYouMean(first.text, KEYS);
      refuse('bad-manifest', `a line of a manifest starts with one of: ${KEYS.join(', ')}`, first.at, notes);
    }
    if (words.length === 0) refuse('missing-name', `\`${key}\` needs a name`, first.at);
    if (kind !== 'set' && key !== 'needs' && key !== 'order') {
      refuse('bad-manifest', `only a set has \`${key}\`, and ${name} is a ${kind}`, first.at);
    }
    if (key === 'base' || key === 'language') {
      if (words.length > 1 || manifest[key] !== undefined)
        refuse('bad-manifest', `a set has one ${key}`, words.at(-1)?.at);
      manifest[key] = words[0].text;
    } else {
      manifest[key] = [...(manifest[key] ?? []), ...words.map(({ text }) => text)];
    }
  }
  return manifest;
}
