import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDiagnostic, RaylabError } from '../../engine/diagnostic.js';
import { programText } from '../../language/unparse.js';
import { parse, programsIn, ray, refusal } from './support.js';

test.each([
  ['val = 1', '1:5', 'expected a name, but found `=`'],
  ['val x 1', '1:7', 'expected `:` or `=`, but found `1`'],
  ['val x: = 1', '1:8', 'expected a type, but found `=`'],
  ['val x =\n\n', '1:8', 'expected an expression, but found the end of the file'],
  ['1 2', '1:3', 'expected an operator, `;` or the end of the line, but found `2`'],
  ['{ 1\n', '1:4', 'The `{` at line 1, column 1 is still open.'],
  ['1 }', '1:3', 'but found `}`'],
  ['if (true) 1', '1:11', 'expected `{`, but found `1`'],
  ['1 + if (true) { 1 } else { 2 }', '1:5', '`if` needs parentheses'],
  ['let x = 1\nx', '1:10', 'expected an operator or `in`, but found the end of the line'],
  ['1\nclass A {}', '2:1', 'Classes come before the first statement.'],
  ['class A { val f: Int }', '1:11', 'expected `def`, `var` or `}`, but found `val`'],
  ['1 /* open', '1:3', 'this comment never ends'],
  ['val s = "text"', '1:9', 'unexpected character `"`'],
  ['val a = 1 − 2', '1:11', '`−` (U+2212)'],
  ['val a\u200b = 1', '1:6', 'unexpected character U+200B'],
  ['2147483648', '1:1', 'out of range'],
  ['1 - 2147483648', '1:5', 'out of range'],
  ['-2147483649', '1:1', 'out of range'],
  ['val total = 1\ntotl', '2:1', 'did you mean total?'],
  ['val x = x', '1:9', 'unbound name `x`'],
  ['toString', '1:1', 'unbound name `toString`'],
  ['this', '1:1', 'Only a method has `this`.'],
  ['class A { def f(): Int = start }', '1:26', 'Only main has `start`.'],
  ['val x = 1; x = 2', '1:12', 'it is a val'],
  ['start = start', '1:1', 'it is predefined'],
  ['class A { def f(x: Int): Int = x = 1 }', '1:32', 'it is a parameter'],
  ['rasync() { var x = 1; rasync() { x = 2 } }', '1:34', 'only a copy'],
  ['start.f() = 1', '1:1', 'expected a variable or a field'],
  ['class A {}\nclass A {}', '2:7', 'class `A` is declared twice'],
  ['class A { var f: Int; var f: Int }', '1:27', 'member `f` is declared twice'],
  ['class A { def f(x: Int, x: Int): Int = x }', '1:25', 'parameter `x` is declared twice'],
  ['class Int {}', '1:7', 'built-in type'],
  ['val x: Bolean = true', '1:8', 'did you mean Boolean?'],
  ['val x: Option = None', '1:8', 'expected `Option[type]`'],
  ['class A {}; val x: A[Int] = null', '1:20', 'takes no type arguments'],
  ['class Cell {}; new Cel()', '1:20', 'did you mean Cell?'],
  ['val yield = 1', '1:5', '`yield` is reserved'],
  ['yeild(1)', '1:1', 'did you mean yield?'],
  ['await(start, start)', '1:1', 'expected `await(expression)`'],
  ['rasync[Int](start)\n{}', '1:19', 'expected `{`'],
])('%j is refused at %s: %s', (text, place, message) => {
  const shown = formatDiagnostic(refusal(text));
  expect(shown).toContain(message);
  expect(shown).toMatch(new RegExp(`^test.ray:${place}: .*\n.*\n +\\^`));
});

test('a mutated program is refused in words, or is read and can be written and read again', () => {
  const programs = [...programsIn('examples'), ...programsIn('test/conformance')];
  const pieces = programs.map(({ text }) => text.replace(/\/\/.*/g, '').match(/\w+|\s+|./g) ?? []);
  const insertion = fc.oneof(fc.constantFrom(...pieces.flat()), fc.string({ unit: 'binary', maxLength: 1 }));
  const edits = fc.array(fc.tuple(fc.nat(10_000), fc.nat(2), insertion), { minLength: 1, maxLength: 2 });
  let accepted = 0;
  const property = fc.property(fc.constantFrom(...pieces), edits, (original, changes) => {
    const mutated = [...original];
    for (const [at, count, inserted] of changes) mutated.splice(at % (mutated.length + 1), count, inserted);
    let program;
    try {
      program = parse(mutated.join(''));
    } catch (error) {
      if (!(error instanceof RaylabError)) throw error;
      expect(error.diagnostic.excerpt).toBeDefined();
      expect(error.message).not.toContain('undefined');
      return;
    }
    accepted++;
    parse(programText(program.term, ray.signature));
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.RAYLAB_FUZZ_RUNS ?? 1500) });
  expect(accepted).toBeGreaterThan(100);
});
