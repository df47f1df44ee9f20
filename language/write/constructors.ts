import type { Seq } from '../../engine/terms/seq.js';
import { type Name, type Node, unpack, type Value } from '../../engine/terms/value.js';
import { OPERATOR_CONSTRUCTORS } from '../read/vocabulary.js';
import type { BodyWriter, Destination } from './body-writer.js';
import type { Lines } from './lines.js';
import { refuseUnwritable, typeText, wordFor } from './words.js';
import { atLeast, braces, commas, infix, loose, PREFIX, type Text, TIGHT, tight } from './text.js';

const UNUSED: Destination = { used: false, stem: '_' };

function namesIn(sequence: Value): Name[] {
  return (sequence as Seq).toArray() as Name[];
}

export function writeNode(writer: BodyWriter, node: Node, lines: Lines, destination: Destination): Text {
  const { signature, variables } = writer;
  const [a, b, c] = unpack(node);
  const operands = (...names: Value[]): Text[] => writer.operands(names as Name[], lines);
  switch (signature.constructorAt(node.tag)?.name) {
    case 'Cond':
      return writeCond(writer, node, lines, destination);
    case 'While':
      return writeWhile(writer, node, lines);
    case 'Select':
      return tight(`${atLeast(TIGHT, operands(a)[0])}.${(b as Name).text}`);
    case 'Assign': {
      const [receiver, value] = operands(a, c);
      return loose(`${atLeast(TIGHT, receiver)}.${(b as Name).text} = ${value.text}`);
    }
    case 'Invoke': {
      const [receiver, ...args] = writer.operands([a as Name, ...namesIn(c)], lines);
      return tight(`${atLeast(TIGHT, receiver)}.${(b as Name).text}(${commas(args)})`);
    }
    case 'New':
      return tight(`new ${(a as Name).text}(${commas(writer.operands(namesIn(b), lines))})`);
    case 'RAsync': {
      const sources = commas(writer.operands(namesIn(b), lines));
      return tight(`rasync${typeArguments(writer, [a])}(${sources}) ${braces(writer.frame(c, false).lines)}`);
    }
    case 'Binary': {
      const [left, right] = operands(a, c);
      const operator = [...OPERATOR_CONSTRUCTORS].find(([, constructor]) => writer.is(b, constructor));
      return infix(left, operator?.[0] ?? refuseUnwritable(b as Node, signature), right);
    }
    case 'Unary': {
      const [operand] = operands(b);
      const sign = writer.is(a, 'Not') ? '!' : writer.is(a, 'Negate') ? '-' : undefined;
      if (sign !== undefined) return { text: sign + atLeast(PREFIX, operand), level: PREFIX };
      return writer.is(a, 'Wrap') ? tight(`Some(${operand.text})`) : refuseUnwritable(a as Node, signature);
    }
    case 'Set':
      writer.assignments++;
      return loose(`${variables.written(a as Name)} = ${operands(b)[0].text}`);
    case 'Ascribe': {
      if (writer.is(a, 'NilLiteral') && writer.is(b, 'ListType')) {
        return tight(`List${typeArguments(writer, unpack(b))}()`);
      }
      const { text } = writer.expression(a, lines, { ...destination, used: true });
      const name = variables.fresh('t');
      const value = text.startsWith('rasync') ? `{ ${text} }` : text;
      return tight(`{ val ${name}: ${typeText(b, signature) ?? ''} = ${value}; ${name} }`);
    }
    default:
      return writeForm(writer, node, lines, destination);
  }
}

function typeArguments({ signature }: BodyWriter, types: readonly Value[]): string {
  const texts = types.map((type) => typeText(type, signature));
  return texts.length === 0 || texts.includes(undefined) ? '' : `[${texts.join(', ')}]`;
}

function writeCond(writer: BodyWriter, node: Node, lines: Lines, destination: Destination): Text {
  const [test, ...branches] = unpack(node);
  const [condition] = writer.operands([test as Name], lines);
  // Beside `true` or `false`, the other branch needs no annotation to be a Boolean.
  const isLogical = branches.some((branch) => typeof branch === 'boolean');
  const [then, otherwise] = branches.map((branch) => writer.block(branch, { ...destination, isLogical }));
  if (destination.used && branches[1] === false && then.only !== undefined) return infix(condition, '&&', then.only);
  if (destination.used && branches[0] === true && otherwise.only !== undefined) {
    return infix(condition, '||', otherwise.only);
  }
  const head = `if (${condition.text}) ${braces(then.lines)}`;
  if (otherwise.lines.length === 0) return loose(head);
  const continues = otherwise.only?.text.startsWith('if (') === true;
  return loose(`${head} else ${continues ? otherwise.lines[0] : braces(otherwise.lines)}`);
}

function writeWhile(writer: BodyWriter, node: Node, lines: Lines): Text {
  const flag = node.a as Name;
  const body = writer.block(node.b as Value, UNUSED).lines;
  // A flag that the body's last statement sets to what it began as is the front end's way to write a condition.
  const first = lines.peek(flag);
  const isCondition = first !== undefined && body.at(-1) === `${writer.variables.written(flag)} = ${first.text}`;
  if (!isCondition) return loose(`while (${writer.unfolded(flag).text}) ${braces(body)}`);
  lines.take(flag);
  return loose(`while (${first.text}) ${braces(body.slice(0, -1))}`);
}

/** `word[types](args) {block}`, which is also how `await`, `yield`, `null`, `None` and `Nil` are written. */
function writeForm(writer: BodyWriter, node: Node, lines: Lines, destination: Destination): Text {
  const { signature } = writer;
  const sorts = signature.constructorAt(node.tag)?.argSorts ?? [];
  const args = unpack(node).map((value, i) => ({ value, sort: sorts[i] }));
  const types = args.filter(({ sort }) => signature.includes('Type', sort));
  const values = args.filter((arg) => !types.includes(arg));
  const names = values.map(({ value, sort }) => {
    if (sort === 'Var*') return namesIn(value);
    if (sort === 'Var') return [value as Name];
    return sort === 'Expr' || sort === 'Int' ? [] : refuseUnwritable(node, signature);
  });
  const operands = writer.operands(names.flat(), lines);
  const texts = values.flatMap(({ value, sort }, i) => {
    if (sort === 'Var' || sort === 'Var*') return operands.splice(0, names[i].length);
    const block = writer.block(value, { ...destination, used: true });
    return [sort === 'Int' && block.only !== undefined ? block.only : tight(braces(block.lines))];
  });
  const trailing = values.at(-1)?.sort === 'Expr' ? ` ${texts.pop()?.text ?? ''}` : '';
  const list = texts.length > 0 || (values.length > 0 && trailing === '') ? `(${commas(texts)})` : '';
  const typeList = typeArguments(
    writer,
    types.map(({ value }) => value),
  );
  return tight(wordFor(node, signature) + typeList + list + trailing);
}
