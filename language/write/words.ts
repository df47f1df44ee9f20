import { refuse } from '../../engine/diagnostic.js';
import type { Signature } from '../../engine/rules/signature.js';
import { deref, Hole, Name, type Node, unpack, type Value } from '../../engine/terms/value.js';
import { wordOf } from '../forms.js';

/** Nothing, if part of the type is still unknown. */
export function typeText(type: Value, signature: Signature): string | undefined {
  const known = deref(type);
  if (known instanceof Hole) return undefined;
  if (known instanceof Name) return known.text;
  const args = unpack(known as Node).map((arg) => typeText(arg, signature));
  if (args.includes(undefined)) return undefined;
  const word = wordFor(known as Node, signature);
  return args.length === 0 ? word : `${word}[${args.join(', ')}]`;
}

export function wordFor(node: Node, signature: Signature): string {
  const declared = signature.constructorAt(node.tag);
  return (declared && wordOf(declared)) ?? refuseUnwritable(node, signature);
}

export function refuseUnwritable({ tag }: Node, signature: Signature): never {
  return refuse('no-syntax', `a program cannot write the constructor ${signature.constructorAt(tag)?.name ?? tag}`);
}
