import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compile } from 'json-schema-to-typescript';
import { configurationSchema } from '../engine/configuration/schema.js';
import { markdownReference } from '../engine/typeset/markdown.js';
import { loadRuleSet, packageRoot } from '../loader/rule-sets.js';

function typesOf(schema: object, from: string): Promise<string> {
  return compile(schema, from, {
    bannerComment: `// Generated from ${from} by scripts/generate.ts. Do not edit.`,
    style: { singleQuote: true, printWidth: 120 },
  });
}

/** Every generated file, by its path from the repository's root. */
export async function generatedFiles(): Promise<Map<string, string>> {
  const ray = loadRuleSet({ rules: 'ray' });
  const ruleSchema = JSON.parse(readFileSync(join(packageRoot(), 'spec/rule.schema.json'), 'utf8')) as object;
  const schema = configurationSchema(ray);
  return new Map([
    ['spec/rule.generated.ts', await typesOf(ruleSchema, 'spec/rule.schema.json')],
    ['spec/configuration.schema.json', `${JSON.stringify(schema, null, 2)}\n`],
    ['spec/configuration.generated.ts', await typesOf(schema, 'spec/configuration.schema.json')],
    ['docs/rules.md', markdownReference(ray)[0].content as string],
  ]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [path, content] of await generatedFiles()) writeFileSync(join(packageRoot(), path), content);
}
