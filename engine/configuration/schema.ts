import type { SortDeclaration } from '../../spec/rule.generated.js';
import { layoutConstructor } from '../print/items.js';
import { Layout } from '../print/layout.js';
import { renderText } from '../print/text.js';
import type { RuleSet } from '../rules/rule-set.js';
import type { Constructor } from '../rules/signature.js';
import {
  FORMAT,
  KIND,
  type NameSort,
  VERSION,
  defaultGiven,
  keysOf,
  nameSortsIn,
  rootConstructor,
} from './encoding.js';

export type JsonSchema = Record<string, unknown>;

function record(properties: [string, JsonSchema][], optional: readonly string[] = []): JsonSchema {
  const required = properties.map(([key]) => key).filter((key) => !optional.includes(key));
  return { type: 'object', required, additionalProperties: false, properties: Object.fromEntries(properties) };
}

function nameSchema({ names: { prefix } }: NameSort): JsonSchema {
  return prefix === undefined ? { type: 'string' } : { type: 'string', pattern: `^${prefix}(0|[1-9][0-9]{0,6})$` };
}

/** The JSON Schema of a rule set's configuration files, from its sort declarations. */
export function configurationSchema(ruleSet: RuleSet): JsonSchema {
  const { signature, given } = ruleSet;
  const layout = new Layout(ruleSet);
  const used = new Set<string>();

  function reference(name: string): JsonSchema {
    const sort = signature.sort(name);
    if (sort.kind === 'int') return { type: 'integer', minimum: -(2 ** 31), maximum: 2 ** 31 - 1 };
    if (sort.kind === 'bool') return { type: 'boolean' };
    if ('item' in sort) return { type: 'array', items: reference(sort.item) };
    used.add(sort.name);
    return { $ref: `#/definitions/${encodeURIComponent(sort.name)}` };
  }

  function node(declared: Constructor): JsonSchema {
    const args = keysOf(declared).map((key, i): [string, JsonSchema] => [key, reference(declared.argSorts[i])]);
    const description = renderText(layoutConstructor(layout, declared));
    return { description, ...record([[KIND, { const: declared.name }], ...args]) };
  }

  function union(name: string): JsonSchema {
    const names = nameSortsIn(signature, name).map(({ name: sort }, _, all) =>
      all.length === 1
        ? reference(sort)
        : record([
            ['sort', { const: sort }],
            ['name', reference(sort)],
          ]),
    );
    const anyOf = [
      ...['Int', 'Bool'].filter((literal) => signature.includes(name, literal)).map(reference),
      ...names,
      ...signature.constructors.filter(({ tag }) => signature.sort(name).tags.has(tag)).map(node),
    ];
    return anyOf.length === 0 ? { not: {} } : { anyOf };
  }

  function definition(name: string): JsonSchema {
    const sort = signature.sort(name);
    if (sort.kind === 'name') return nameSchema(sort);
    if (sort.kind !== 'map') return union(name);
    const propertyNames = nameSchema(signature.sort(sort.key) as NameSort);
    return { type: 'object', propertyNames, additionalProperties: reference(sort.value) };
  }

  const root = record(
    [
      ['$schema', { type: 'string' }],
      ['format', { const: FORMAT }],
      ['version', { const: VERSION }],
      ['configuration', reference(rootConstructor(ruleSet).sort)],
      ...(given === undefined ? [] : [['given', reference(given.sort)] satisfies [string, JsonSchema]]),
    ],
    defaultGiven(ruleSet) === undefined ? ['$schema'] : ['$schema', 'given'],
  );
  const definitions: [string, JsonSchema][] = [];
  // Defining a sort can add to the set, which the loop then reaches too.
  for (const name of used) {
    const { description } = signature.declarations.find((declared) => declared.name === name) as SortDeclaration;
    definitions.push([name, { description, ...definition(name) }]);
  }
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'ConfigurationFile',
    description: `A configuration of the rule set ${ruleSet.name}.`,
    ...root,
    definitions: Object.fromEntries(definitions),
  };
}
