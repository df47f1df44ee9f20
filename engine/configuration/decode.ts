import { type Source, refuse } from '../diagnostic.js';
import { type Json, JsonDocument, type JsonOf, describeJson } from '../json.js';
import { didYouMean } from '../nearest.js';
import type { Origin } from '../program.js';
import type { RuleSet } from '../rules/rule-set.js';
import type { Signature, Sort } from '../rules/signature.js';
import { Seq } from '../terms/seq.js';
import { BAG, BOOL, INT, type Name, type Node, SEQ, type Value, pack } from '../terms/value.js';
import {
  FORMAT,
  KIND,
  type NameSort,
  VERSION,
  defaultGiven,
  keysOf,
  nameSortsIn,
  refuseVersion,
  rootConstructor,
} from './encoding.js';

export interface Decoded {
  readonly term: Value;
  readonly given: Value | undefined;
  readonly origins: WeakMap<Node, Origin>;
}

/** A value that waits for its parts. */
interface Partial {
  readonly parts: readonly (readonly [Json, string])[];
  readonly values: Value[];
  readonly build: (values: Value[]) => Value;
}

function complete(value: Value): Partial {
  return { parts: [], values: [], build: () => value };
}

/** Accepts exactly what `configurationSchema` does, but at any depth, and with the place and cause of a refusal. */
class Decoder {
  readonly origins = new WeakMap<Node, Origin>();
  private readonly nameSorts = new Map<string, NameSort[]>();

  constructor(
    private readonly signature: Signature,
    private readonly document: JsonDocument,
  ) {}

  decode(json: Json, sort: string): Value {
    const path = [this.open(json, this.signature.sort(sort))];
    for (;;) {
      const { parts, values, build } = path[path.length - 1];
      if (values.length < parts.length) {
        const [part, partSort] = parts[values.length];
        path.push(this.open(part, this.signature.sort(partSort)));
        continue;
      }
      path.pop();
      if (path.length === 0) return build(values);
      path[path.length - 1].values.push(build(values));
    }
  }

  /** The values of `required`, in order. */
  members(json: JsonOf<'object'>, what: string, required: readonly string[], optional: readonly string[] = []): Json[] {
    const known = [...required, ...optional];
    for (const [name, { key }] of json.members) {
      if (known.includes(name)) continue;
      this.refuse(key, `${what} has no key ${JSON.stringify(name)}`, [
        ...didYouMean(name, known),
        `its keys are ${known.join(', ')}`,
      ]);
    }
    return required.map((key) => json.members.get(key)?.value ?? this.refuse(json, `${what} lacks the key "${key}"`));
  }

  refuse(json: Json, message: string, notes?: readonly string[]): never {
    return refuse('configuration-schema', message, this.document.span(json), notes);
  }

  private open(json: Json, sort: Sort): Partial {
    if (json.kind === 'array' && 'item' in sort) {
      const parts = json.items.map((item) => [item, sort.item] as const);
      return { parts, values: [], build: (items) => Seq.of(items, sort.kind === 'seq' ? SEQ : BAG) };
    }
    if (json.kind === 'object' && sort.kind === 'map') {
      const members = [...json.members.values()];
      const keys = members.map(({ key }) => this.name(key, this.signature.sort(sort.key) as NameSort));
      const build = (values: Value[]): Value =>
        this.signature.map(
          sort.name,
          values.map((value, i) => [keys[i], value]),
        );
      return { parts: members.map(({ value }) => [value, sort.value]), values: [], build };
    }
    if (json.kind === 'boolean' && sort.tags.has(BOOL)) return complete(json.value);
    if (json.kind === 'number' && sort.tags.has(INT)) {
      if (json.value !== (json.value | 0)) this.refuse(json, `${json.value} is not an integer of 32 bits`);
      return complete(json.value | 0);
    }
    const names = this.namesIn(sort);
    if (json.kind === 'string' && names.length === 1) return complete(this.name(json, names[0]));
    if (json.kind === 'object' && names.length > 1 && !json.members.has(KIND))
      return complete(this.sortedName(json, names));
    if (json.kind === 'object' && sort.kind === 'union') return this.node(json, sort);
    return this.mismatch(json, sort);
  }

  private node(json: JsonOf<'object'>, sort: Sort): Partial {
    const kind =
      json.members.get(KIND)?.value ?? this.refuse(json, `this term lacks the key "${KIND}"`, this.forms(sort));
    const declared = kind.kind === 'string' ? this.signature.findConstructor(kind.value) : undefined;
    if (declared === undefined || !sort.tags.has(declared.tag)) {
      const guess = kind.kind === 'string' ? didYouMean(kind.value, this.kindsOf(sort)) : [];
      this.refuse(kind, `${describeJson(kind)} is not a constructor of sort ${sort.name}`, [
        ...guess,
        ...this.forms(sort),
      ]);
    }
    const args = this.members(json, declared.name, [KIND, ...keysOf(declared)]).slice(1);
    const build = (values: Value[]): Value => {
      const node = pack(declared.tag, values);
      const span = (part: Json): Origin['at'] => this.document.span(part);
      this.origins.set(node, {
        at: span(json),
        args: args.map((arg) => (arg.kind === 'array' ? arg.items.map(span) : span(arg))),
      });
      return node;
    };
    return { parts: args.map((arg, i) => [arg, declared.argSorts[i]]), values: [], build };
  }

  private sortedName(json: JsonOf<'object'>, names: readonly NameSort[]): Name {
    const [sort, text] = this.members(json, 'a name', ['sort', 'name']);
    const found = names.find(({ name }) => sort.kind === 'string' && sort.value === name);
    return this.name(
      text,
      found ?? this.refuse(sort, `expected one of ${names.map(({ name }) => `"${name}"`).join(', ')}`),
    );
  }

  private name(json: Json, sort: NameSort): Name {
    return json.kind === 'string' && sort.names.accepts(json.value)
      ? sort.names.named(json.value)
      : this.mismatch(json, sort);
  }

  private mismatch(json: Json, sort: Sort): never {
    return this.refuse(json, `expected a term of sort ${sort.name}, found ${describeJson(json)}`, this.forms(sort));
  }

  private namesIn({ name }: Sort): NameSort[] {
    let names = this.nameSorts.get(name);
    if (names === undefined) this.nameSorts.set(name, (names = nameSortsIn(this.signature, name)));
    return names;
  }

  private kindsOf({ tags }: Sort): string[] {
    return this.signature.constructors.filter(({ tag }) => tags.has(tag)).map(({ name }) => name);
  }

  private forms(sort: Sort): string[] {
    const kinds = this.kindsOf(sort);
    const names = this.namesIn(sort).map(({ name, names: { prefix } }, _, all) => {
      const text = prefix === undefined ? 'a string' : `a string such as "${prefix}0"`;
      return all.length === 1 ? text : `{ "sort": "${name}", "name": ${text} }`;
    });
    const forms = [
      ...('item' in sort ? [`an array of ${sort.item}`] : []),
      ...(sort.kind === 'map' ? [`an object from ${sort.key} to ${sort.value}`] : []),
      ...(sort.tags.has(INT) ? ['an integer'] : []),
      ...(sort.tags.has(BOOL) ? ['a boolean'] : []),
      ...names,
      ...(kinds.length > 0 ? [`an object whose "${KIND}" is one of ${kinds.join(', ')}`] : []),
    ];
    return [`${sort.name} is written as ${forms.join(', or ')}`];
  }
}

export function decodeJson(ruleSet: RuleSet, source: Source): Decoded {
  const document = new JsonDocument(source);
  const decoder: Decoder = new Decoder(ruleSet.signature, document);
  const { root } = document;
  const member = (key: string): Json | undefined => (root.kind === 'object' ? root.members.get(key)?.value : undefined);
  const [format, version, schema, given] = ['format', 'version', '$schema', 'given'].map(member);
  if (root.kind !== 'object' || format?.kind !== 'string' || format.value !== FORMAT) {
    decoder.refuse(format ?? root, `this is not a configuration: expected an object with "format": "${FORMAT}"`);
  }
  if (version !== undefined && (version.kind !== 'number' || version.value !== VERSION)) {
    refuseVersion(
      version.kind === 'number' ? String(version.value) : `as ${describeJson(version)}`,
      document.span(version),
    );
  }
  if (schema !== undefined && schema.kind !== 'string')
    decoder.refuse(schema, `expected a string, found ${describeJson(schema)}`);
  const required = ['configuration', 'format', 'version'];
  const optional = ['$schema'];
  if (ruleSet.given) (defaultGiven(ruleSet) === undefined ? required : optional).push('given');
  const [configuration] = decoder.members(root, 'a configuration', required, optional);
  return {
    term: decoder.decode(configuration, rootConstructor(ruleSet).sort),
    given: given && ruleSet.given ? decoder.decode(given, ruleSet.given.sort) : defaultGiven(ruleSet),
    origins: decoder.origins,
  };
}
