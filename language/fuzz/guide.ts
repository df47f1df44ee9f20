import { refuse } from '../../engine/diagnostic.js';
import type { Guide } from '../../engine/fuzz/generator.js';
import type { Supply } from '../../engine/fuzz/supply.js';
import type { RuleSet } from '../../engine/rules/rule-set.js';
import type { Value } from '../../engine/terms/value.js';
import { Classes } from './classes.js';
import { Scenario } from './scenario.js';

/** Null and free-standing loops are rare, because they tend to end a run early or never. */
const WEIGHTS = new Map(
  Object.entries({
    ...{ Let: 8, Cond: 2, While: 0.3, RAsync: 0.5, Ascribe: 0.3 },
    ...{ Var: 1.5, Int: 1, Bool: 1, Null: 0.15, NoneLiteral: 0.4, NilLiteral: 0.6 },
    ...{ Binary: 4, Unary: 2, Set: 1, Select: 3, Assign: 1, Invoke: 2, New: 1, Await: 0.5, Yield: 1 },
  }),
);
/** No scenario uses a constructor that a rule set adds, so gaps are its only chance. */
const WEIGHT_OF_ADDITIONS = 2.5;

/** The constructors that sketches are made of, with their numbers of arguments. */
type Forms = Readonly<Record<string, number>>;
const PROGRAM_FORMS = { Program: 2, ClassDecl: 3, FieldDecl: 2, IntType: 0, BooleanType: 0, ObservableType: 1 };
const STREAM_FORMS = { Let: 3, RAsync: 3, Await: 1, Yield: 1, New: 2, Select: 2, Assign: 3, Invoke: 3, MethodDecl: 4 };
const COMPUTING_FORMS = { Binary: 3, Set: 2, Cond: 3, While: 2, Less: 0, Add: 0, Prepend: 0, NilLiteral: 0 };

/** After so many failed sketches, the next ones do without computing, and then without a scenario. */
const PLAIN_AFTER = 6;
const BARE_AFTER = 12;

/** Steers generation towards RAY programs whose observables and objects interact. */
export function guideFor({ name, signature }: RuleSet): Guide {
  const has = (forms: Forms): boolean =>
    Object.entries(forms).every(([form, arity]) => signature.findConstructor(form)?.argSorts.length === arity);
  if (!has(PROGRAM_FORMS)) {
    const needed = Object.keys(PROGRAM_FORMS).join(', ');
    refuse('no-syntax', `programs cannot be generated for ${name}`, undefined, [`That needs the paper's ${needed}.`]);
  }
  const sketch = (supply: Supply, failures: number): Value => {
    const classes = new Classes(supply);
    const isRich = has(STREAM_FORMS) && failures < BARE_AFTER;
    for (let count = supply.random.pick([0, 0, 1, 1, 1, 2]); count > 0; count--) classes.declare(isRich);
    const main =
      isRich && supply.chance(0.85)
        ? new Scenario(supply, classes, failures < PLAIN_AFTER && has(COMPUTING_FORMS)).main()
        : supply.gap('Expr', 3 + supply.random.below(25));
    return signature.node('Program', classes.table(), main);
  };
  return { sketch, weightOf: (form) => WEIGHTS.get(form) ?? WEIGHT_OF_ADDITIONS, shadowing: 0 };
}
