import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { programText } from '../../language/unparse.js';
import { loadRuleSet } from '../../loader/rule-sets.js';
import { main, parse, refusal } from './support.js';

const FORMS = `extend sort Expr
  Skip: skip
  Poke: poke(x)
  Gather: gather[σ](x, ys)
  Repeat: times(i) {e}
  Either: either(e, e')
  Peek: peek(f)

extend sort ValueType
  UnitType: Unit
  PairType: Pair[σ, τ]
`;
const folder = mkdtempSync(join(tmpdir(), 'raylab-'));
writeFileSync(join(folder, 'forms.rule'), FORMS);
const { signature } = loadRuleSet({ with: [join(folder, 'forms.rule')] });
rmSync(folder, { recursive: true });

test.each([
  ['skip', 'Skip'],
  ['skip()', 'Skip'],
  ['val skip = 1; skip.f(skip)', '(let skip = 1 in Invoke(skip, f, [skip]))'],
  ['poke(1)', '(let %1 = 1 in Poke(%1))'],
  ['gather(start)', 'Gather(?, start, [])'],
  ['gather[Pair[Unit, Int]](start, 1)', '(let %1 = 1 in Gather(PairType(UnitType, IntType), start, [%1]))'],
  ['times(-3) { poke(1) }', 'Repeat(-3, (let %1 = 1 in Poke(%1)))'],
  ['either(poke(start), { skip })', 'Either(Poke(start), Skip)'],
])('%s is read, and written back', (text, core) => {
  expect(main(text, signature)).toBe(core);
  const written = programText(parse(text, signature).term, signature);
  expect(main(written, signature).replaceAll('skip2', 'skip')).toBe(core);
});

test.each([
  ['poke()', 'expected `poke(operand)`'],
  ['gather[Int, Int](start)', 'expected `gather[type](operand, operand, …)`'],
  ['times(start) {}', 'expected an integer literal'],
  ['peek(start)', 'a program cannot write `peek`, which has an argument of sort Field'],
])('%s is refused', (text, message) => {
  expect(refusal(text, signature).message).toBe(message);
});

test('a form is unknown to a rule set that lacks it', () => {
  expect(refusal('poke(1)').message).toBe('this rule set has no syntax for `poke(…)`');
});
