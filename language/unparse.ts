import type { Signature } from '../engine/rules/signature.js';
import type { NameMap } from '../engine/terms/name-map.js';
import type { Seq } from '../engine/terms/seq.js';
import { type Name, type Node, unpack, type Value } from '../engine/terms/value.js';
import { BodyWriter } from './write/body-writer.js';
import { braces } from './write/text.js';
import { typeText } from './write/words.js';

function partsOfEach(sequence: Value): Value[][] {
  return (sequence as Seq).toArray().map((item) => unpack(item as Node));
}

/** A declaration needs a type. One that nothing determined can be any, and `Observable[Int]` also admits null. */
function declaredType(type: Value, signature: Signature): string {
  return typeText(type, signature) ?? 'Observable[Int]';
}

function methodText([name, parameters, type, body]: Value[], signature: Signature): string {
  const writer = new BodyWriter(signature, body);
  const list = partsOfEach(parameters).map(
    ([variable, type]) => `${writer.variables.written(variable as Name)}: ${declaredType(type, signature)}`,
  );
  const { lines, only } = writer.frame(body, true);
  const head = `def ${(name as Name).text}(${list.join(', ')}): ${declaredType(type, signature)}`;
  return `${head} = ${only?.text ?? braces(lines)}`;
}

function classText(declaration: Value, signature: Signature): string {
  const [name, fields, methods] = unpack(declaration as Node);
  const members = [
    ...partsOfEach(fields).map(([field, type]) => `var ${(field as Name).text}: ${declaredType(type, signature)}`),
    ...partsOfEach(methods).map((method) => methodText(method, signature)),
  ];
  return `class ${(name as Name).text} ${braces(members)}`;
}

/**
 * Text for a core program. It reads back as a program with the same outcomes, though not always the same steps.
 * With `mayRename` it is plainer, but an observable that no variable names may get another name.
 */
export function programText(term: Value, signature: Signature, { mayRename = false } = {}): string {
  const [table, main] = unpack(term as Node);
  const classes = signature.entries(table as NameMap).map(([, declaration]) => classText(declaration, signature));
  const { lines } = new BodyWriter(signature, main, mayRename ? '' : undefined).frame(main, true);
  return `${[...classes, ...lines].join('\n')}\n`;
}
