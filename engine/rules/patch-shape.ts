import type { Patch } from '../../spec/rule.generated.js';
import patchSchema from '../../spec/rule.schema.json' with { type: 'json' };
import { refuse } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import { didYouMean } from '../nearest.js';

/** As much of JSON Schema as the rule schema uses. ajv would cost a tenth of a second, and recurses without a limit. */
interface Schema {
  $ref?: string;
  anyOf?: Schema[];
  const?: unknown;
  enum?: unknown[];
  type?: string;
  minimum?: number;
  maximum?: number;
  items?: Schema;
  required?: string[];
  properties?: Record<string, Schema>;
}

const DEFINITIONS = new Map(Object.entries(patchSchema.definitions) as [string, Schema][]);
/** A term takes two levels of JSON: itself, and the array that it stands in. */
const DEEPEST = 2 * LIMITS.ruleNesting + 20;
const IDENTIFIERS = new Set(['name', 'sort', 'meta', 'key', 'value', 'of', 'result', 'includes', 'roots']);
const IDENTIFIER = /^\{{0,8}[\p{L}\p{N}][\p{L}\p{M}\p{N}_'.+-]{0,200}[*}]{0,8}$/u;

function alternatives(schema: Schema): Schema[] {
  const target =
    schema.$ref === undefined ? undefined : DEFINITIONS.get(schema.$ref.slice(schema.$ref.lastIndexOf('/') + 1));
  return target === undefined ? (schema.anyOf?.flatMap(alternatives) ?? [schema]) : alternatives(target);
}

function valuesOf(schema: Schema | undefined): unknown[] | undefined {
  const [only] = schema === undefined ? [{}] : alternatives(schema);
  return only.enum ?? (only.const === undefined ? undefined : [only.const]);
}

function hasType(value: unknown, { type, minimum = -Infinity, maximum = Infinity }: Schema): boolean {
  if (type === 'integer')
    return Number.isInteger(value) && (value as number) >= minimum && (value as number) <= maximum;
  if (type === 'array' || Array.isArray(value)) return type === 'array' && Array.isArray(value);
  return value !== null && typeof value === type;
}

function oneOf(values: readonly unknown[]): string {
  return `must be ${values.length > 1 ? 'one of ' : ''}${values.map((value) => JSON.stringify(value)).join(', ')}`;
}

class ShapeChecker {
  private readonly path: (string | number)[] = [];

  constructor(private readonly module: string) {}

  check(value: unknown, declared: Schema, key = ''): void {
    if (this.path.length > DEEPEST)
      refuse('limit', `${this.module}: rule data may be nested at most ${LIMITS.ruleNesting} deep`);
    const choices = alternatives(declared);
    const values = valuesOf(choices[0]);
    if (values !== undefined) {
      if (!values.includes(value)) this.fail(oneOf(values));
      return;
    }
    const { type, minimum, maximum, items } = choices[0];
    if (!hasType(value, choices[0]))
      this.fail(`must be of type ${type ?? ''}${minimum === undefined ? '' : `, from ${minimum} to ${maximum ?? ''}`}`);
    if (typeof value === 'string' && IDENTIFIERS.has(key) && !IDENTIFIER.test(value)) this.fail('is not a name');
    if (items !== undefined) {
      for (const [index, item] of (value as unknown[]).entries())
        this.within(index, () => this.check(item, items, key));
    } else if (type === 'object') {
      this.members(new Map(Object.entries(value as object).filter(([, member]) => member !== undefined)), choices);
    }
  }

  private members(members: ReadonlyMap<string, unknown>, choices: readonly Schema[]): void {
    const { required = [], properties = {} } = this.choose(members, choices);
    const known = new Map(Object.entries(properties));
    for (const [key, member] of members) {
      const schema =
        known.get(key) ?? this.fail(`has an unknown key ${JSON.stringify(key)}`, didYouMean(key, known.keys()));
      this.within(key, () => this.check(member, schema, key));
    }
    const missing = required.find((key) => !members.has(key));
    if (missing !== undefined) this.fail(`lacks "${missing}"`);
  }

  /** Alternatives are told apart by a tag, or else by the keys that they require. */
  private choose(members: ReadonlyMap<string, unknown>, choices: readonly Schema[]): Schema {
    const tag = ['action', 'kind'].find((key) =>
      choices.every(({ properties }) => valuesOf(properties?.[key]) !== undefined),
    );
    if (tag === undefined)
      return choices.find(({ required }) => required?.some((key) => members.has(key))) ?? choices[0];
    const tagsOf = ({ properties }: Schema): unknown[] => valuesOf(properties?.[tag]) ?? [];
    return (
      choices.find((choice) => tagsOf(choice).includes(members.get(tag))) ??
      this.within(tag, () => this.fail(oneOf(choices.flatMap(tagsOf))))
    );
  }

  private within<T>(step: string | number, work: () => T): T {
    this.path.push(step);
    const result = work();
    this.path.pop();
    return result;
  }

  private fail(fault: string, notes: string[] = []): never {
    const path = this.path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('');
    return refuse('bad-data', `${this.module}: ${path.slice(1) || 'the rule data'} ${fault}`, undefined, notes);
  }
}

/** Refuses data that does not follow spec/rule.schema.json, and says where. */
export function checkPatchShape(data: unknown, module: string): Patch {
  new ShapeChecker(module).check(data, patchSchema);
  return data as Patch;
}
