import { describe, expect, it } from 'vitest';
import { patched, refusalOf, ruleText } from './support.js';

const premise = (text: string) => ruleText([text]);
const conclusion = (text: string) => ruleText([], text);
const helper = (...lines: string[]) => `helper size\n  Size.\n\n${lines.map((line) => `  ${line}\n`).join('')}`;
const sort = (header: string, ...lines: string[]) =>
  `sort ${header}\n  Mine.\n\n${lines.map((line) => `  ${line}\n`).join('')}`;

/** The slip, the file with ‸ where the message must point, the code, and what the message and its notes must say. */
const SLIPS: [string, string, string, ...string[]][] = [
  ['a misspelt helper', premise('Gs = ‸resum(Fs, None)'), 'unknown-helper', '`resum`', 'did you mean resume?'],
  ['a misspelt constructor', premise('H(o) = ⟨ψ, ‸runing(Fs, Ss)⟩'), 'unknown-helper', 'did you mean running?'],
  ["a constructor's name for its notation", premise('e = ‸Await(x)'), 'unknown-helper', 'is written `await(x)`'],
  ['a misspelt keyword', conclusion('H, ⟨L, ‸lett x = y in e⟩^l → H, F'), 'unknown-keyword', 'did you mean let?'],
  ['a misspelt judgment', premise('H ⊢ F ‸ook'), 'unknown-keyword', 'did you mean ok?'],
  ['an arrow that no judgment has', conclusion('H, F ‸⇓ H, F'), 'unknown-symbol', '`⇓`', "H, F → H', F'"],
  [
    'an undeclared metavariable',
    premise("‸Fz' = F"),
    'unknown-metavariable',
    'no sort has the root `Fz`',
    'did you mean F',
  ],
  ['a term of the wrong sort', premise('H(‸x) = h'), 'wrong-sort', '`x` has sort Var, but sort Address is expected'],
  [
    'a variable where its value belongs',
    premise("L' = L[x ↦ ‸y]"),
    'wrong-sort',
    'sort Var, but sort Value is expected',
  ],
  ['an equation between sorts', premise('L(x) = ‸F'), 'wrong-sort', 'Frame', 'Value'],
  ['a stack without its end', conclusion('H, F ∘ FS ↠ H, ‸F'), 'wrong-sort', 'sort Frame, but sort Stack is expected'],
  ['a sequence for one item', conclusion('H, ⟨L, ‸xs⟩^l → H, F'), 'wrong-sort', '`xs` has sort Var*'],
  [
    'too few arguments',
    premise('Gs = ‸resume(Fs)'),
    'wrong-arity',
    'takes 2 arguments, but is given 1',
    '`resume(Fs, v)`',
  ],
  [
    'too many arguments',
    premise('st = ‸done(Fs, Ss)'),
    'wrong-arity',
    'takes 1 argument, but is given 2',
    '`done(Ss)`',
  ],
  ['two judgments on a line', premise('H ⊢ F ok    ‸H ⊢ G ok'), 'syntax', 'premises stand one a line'],
  ['in for ∈', premise('F ‸in Fs'), 'syntax', '`\\in`'],
  ['an existential', premise('‸∃ o ∈ dom(H). H(o) = h'), 'unknown-symbol', 'there is no ∃'],
  ["a constructor's name inside a term", premise('H(o) = ⟨ψ, ‸Running(Fs, Ss)⟩'), 'syntax', '`running(Fs, Ss)`'],
  ['a label on the bar', ruleText([]).replace('---', '‸--- (Mine)'), 'missing-bar', 'alone on their line'],
  ["another language's comment", `‸# mine\n${ruleText([])}`, 'unknown-item', 'a comment starts with `//`'],
  ['invariant for property', '‸invariant mine\n  Mine.\n', 'unknown-item', 'did you mean property?'],
  ['a sort for its extension', 'sort Expr\n  ‸Peek: peek(x)\n', 'missing-description', '`extend sort Expr`'],
  ['a described extension', 'extend sort Expr\n  ‸Peeking.\n\n  Peek: peek(x)\n', 'bad-item', 'takes no description'],
  [
    'a property of part of the state',
    'property mine\n  Mine.\n\n  always ‸H\n  |H| ≤ 1\n',
    'bad-property',
    'would never apply',
    '`always H, P`',
  ],
  [
    'a property of an inner step',
    "property mine\n  Mine.\n\n  step ‸H, F → H', F'\n  H = H'\n",
    'bad-property',
    "`step H, P ⇝ H', P'`",
  ],
  ['an unclosed bracket', premise("H' = H‸[o ↦ h"), 'unclosed-bracket', '`[` is never closed'],
  ['an unclosed bracket inside another', premise('h = ⟨ψ, done‸(Ss⟩'), 'unclosed-bracket', '`(` is never closed'],
  ['a bracket too many', premise('L(x)‸) = v'), 'unopened-bracket', '`)` closes nothing'],
  ['an unclosed quotation', premise('x = ‸"this'), 'unclosed-quote', 'never closed'],
  ['a truncated line', premise('L(x) =‸'), 'unexpected-end', 'ends too early', 'a term of sort Value'],
  ['a frame without its label', conclusion('H, ⟨L, e⟩ ‸→ H, F'), 'syntax', 'unexpected `→`: expected `^`'],
  ['two premises on a line', premise('L(x) = o ‸H(o) = h'), 'syntax', 'unexpected `H`', '∧'],
  ['an integer too large', premise('i = ‸2147483648'), 'bad-integer', '32 bits'],
  ['no bar', 'rule ‸Mine\n  Mine.\n\n  H, F → H, F\n', 'missing-bar', 'has no bar'],
  ['no conclusion', 'rule Mine\n  Mine.\n\n  L(x) = v\n  ‸---\n', 'missing-conclusion', 'no conclusion'],
  [
    'a conclusion continued without indenting',
    ruleText([], 'H, F\n  ‸→ H, F'),
    'second-conclusion',
    'indent this line further',
  ],
  ['an equation as conclusion', conclusion('‸L(x) = v'), 'bad-conclusion', 'must be one judgment'],
  [
    'no blank line after the description',
    'rule Mine\n  ‸Mine.\n  ---\n  H, F → H, F\n',
    'missing-description',
    'blank line',
  ],
  [
    'a body that is not indented',
    'rule Mine\n  Mine.\n\n‸L(x) = v\n  ---\n  H, F → H, F\n',
    'unknown-item',
    'are indented',
  ],
  ['an indented header', '  ‸rule Mine\n', 'unknown-item', 'column 1'],
  ['a misspelt header', '‸rul Mine\n', 'unknown-item', 'did you mean rule?'],
  ['a name with a space', 'rule My ‸Rule\n', 'bad-header', 'a name has no spaces'],
  [
    'a name reused',
    ruleText([]).replace('Mine', '‸E-Var'),
    'duplicate-name',
    'rules/paper/reduction/E-Var.rule:1',
    '`replace rule E-Var`',
  ],
  [
    'replacing nothing',
    `replace ${ruleText([]).replace('Mine', '‸E-Yeild')}`,
    'nothing-to-change',
    'did you mean E-Yield?',
  ],
  ['removing nothing', 'remove helper ‸unsubs\n', 'nothing-to-change', 'did you mean unsub?'],
  ['a constructor name reused', 'extend sort Expr\n  ‸Let: bind(x)\n', 'duplicate-name', '`replace constructor Let`'],
  ['a constructor without a name', 'extend sort Expr\n  ‸close(x)\n', 'bad-constructor', '`Name: notation`'],
  ['extending a map', 'extend sort ‸Heap\n  Mine: mine\n', 'bad-sort', 'cannot be extended'],
  ['a misspelt annotation', sort('Mine d', "Plus: d + d' ‸@lef 3"), 'bad-annotation', 'did you mean @left?'],
  ['a root reused', sort('‸Mine F', 'Mine: mine'), 'duplicate-root', 'F already belongs to sort Frame'],
  ['sorts that include each other', sort('‸One one', 'two') + sort('Two two', 'one'), 'sort-cycle', 'through Two'],
  ['a map whose keys are not names', sort('‸Mine M = map F ↦ v'), 'bad-sort', 'Frame is not a name sort'],
  ['a helper without a signature', helper('‸size(FS) = 0'), 'missing-signature', '`notation : Sort`'],
  ['a misspelt sort', helper('size(FS) : ‸Adress'), 'unknown-sort', 'did you mean Address?'],
  ['a metavariable for a sort', helper('size(FS) : ‸i'), 'unknown-sort', 'its sort is Int'],
  ['a result of the wrong sort', helper('size(FS) : Int', 'size(FS) = ‸true'), 'wrong-sort', 'sort Bool, but sort Int'],
  [
    'a condition that is not indented',
    helper('size(FS) : Int', 'size(FS) = 0', '‸if FS = ε'),
    'syntax',
    'indented further',
  ],
  [
    'an output that is not in the notation',
    "judgment Mine\n  Mine.\n\n  F ⇓ v\n  output ‸v'\n",
    'bad-judgment',
    'not a metavariable of `F ⇓ v`',
  ],
  ['a misspelt role', 'replace use initial as ‸strat\n', 'unknown-role', 'did you mean start?'],
  ['a role for no judgment', 'replace use ‸ProcesStep as step\n', 'unknown-judgment', 'did you mean ProcessStep?'],
  ['a role of the wrong shape', 'replace use ‸FrameStep as step\n', 'bad-role', 'a bag of threads'],
  ['a misspelt observation', `${ruleText([])}  observe ‸emit(o, v)\n`, 'unknown-observation', 'publish'],
  ['a property without a scope', 'property Mine\n  Mine.\n\n  ‸L(x) = v\n', 'syntax', '`always`'],
  [
    'an operator without a precedence',
    `extend sort Expr\n  Then: e ; e'\n\n${premise('e = ‸e1 ; e2 ; e3')}`,
    'ambiguous',
    '(e1 ; e2) ; e3',
    'e1 ; (e2 ; e3)',
  ],
  [
    'one notation for two constructors',
    `extend sort Expr\n  Wait: await(x)\n\n${premise('e = ‸await(y)')}`,
    'ambiguous',
    'as Await',
    'as Wait',
  ],
];

describe('a slip in a rule file', () => {
  it.each(SLIPS)('%s', (_, marked, code, ...phrases) => {
    const before = marked.slice(0, marked.indexOf('‸')).split('\n');
    const text = marked.replace('‸', '');
    const refusal = refusalOf(() => patched(text));
    const said = [refusal.message, ...(refusal.notes ?? [])].join('\n');
    for (const phrase of phrases) expect(said).toContain(phrase);
    expect(refusal).toMatchObject({
      code,
      at: { file: 'mine.rule', line: before.length, column: before[before.length - 1].length + 1 },
      excerpt: text.split('\n')[before.length - 1],
    });
  });
});
