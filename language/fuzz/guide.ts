import { refuse } from '../../engine/diagnostic.js';
import type { Guide, Sketch } from '../../engine/fuzz/generator.js';
import type { Supply } from '../../engine/fuzz/supply.js';
import type { RuleSet } from '../../engine/rules/rule-set.js';
import { Classes } from './classes.js';
import { Scenario } from './scenario.js';

/** Null and free-standing loops are rare, because they tend to end a run early or never. */
const WEIGHTS = new Map([
  ['Let', 8],
  ['Cond', 2],
  ['While', 0.3],
  ['RAsync', 0.5],
  ['Ascribe', 0.3],
  ['Binary', 4],
  ['Select', 3],
  ['Unary', 2],
  ['Invoke', 2],
  ['Var', 1.5],
  ['Null', 0.15],
  ['NoneLiteral', 0.4],
  ['NilLiteral', 0.6],
  ['Await', 0.5],
]);

/** The constructors that sketches are made of, with their numbers of arguments. */
type Forms = Readonly<Record<string, number>>;
const PROGRAM_FORMS = { Program: 2, ClassDecl: 3, FieldDecl: 2, Outside: 0, IntType: 0, BooleanType: 0, ObservableType: 1 };
const STREAM_FORMS = { Let: 3, RAsync: 3, Await: 1, Yield: 1, New: 2, Select: 2, Assign: 3, Invoke: 3, MethodDecl: 4 };
const COMPUTING_FORMS = { Binary: 3, Set: 2, Cond: 3, While: 2, Less: 0, Add: 0, Prepend: 0, NilLiteral: 0 };

/** After so many failed sketches, the next ones do without computing, and then without a scenario. */
const PLAIN_AFTER = 6;
const BARE_AFTER = 12;

/** Steers generation towards RAY programs whose observables and objects interact. */
export function guideFor({ name, signature, roles }: RuleSet): Guide {
  const has = (forms: Forms): boolean =>
    Object.entries(forms).every(([form, arity]) => signature.findConstructor(form)?.argSorts.length === arity);
  if (!has(PROGRAM_FORMS)) {
    const needed = Object.keys(PROGRAM_FORMS).join(', ');
    refuse('no-syntax', `programs cannot be generated for ${name}`, undefined, [`That needs the paper's ${needed}.`]);
  }
  const sketch = (supply: Supply, failures: number): Sketch => {
    const classes = new Classes(supply);
    // Without a check of whole programs, nothing would type a method.
    const withMethods = roles.check !== undefined && has(STREAM_FORMS) && failures < BARE_AFTER;
    for (let count = supply.random.pick([0, 0, 1, 1, 1, 2]); count > 0; count--) classes.declare(withMethods);
    const main =
      failures < BARE_AFTER && has(STREAM_FORMS) && supply.chance(0.85)
        ? new Scenario(supply, classes, failures < PLAIN_AFTER && has(COMPUTING_FORMS)).main()
        : supply.gap('Expr', 3 + supply.random.below(25));
    const startType = signature.node('ObservableType', signature.node('BooleanType'));
    const environment = signature.map('Environment', [[signature.name('Var', 'start'), startType]]);
    const program = signature.node('Program', classes.table(), main);
    return { program, typingInputs: [environment, signature.node('Outside'), main] };
  };
  return { sketch, weights: WEIGHTS, shadowing: 0 };
}
