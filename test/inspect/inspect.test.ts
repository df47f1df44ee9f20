import { describe, expect, it } from 'vitest';
import { type RuleSelection, coverage, lintRules, loadRules, readSource, run } from '../../index.js';

const findings = (selection: RuleSelection) =>
  lintRules(loadRules(selection)).map(({ code, subjects }) => `${code} ${subjects.join(' ')}`);

const rule = (header: string, ...lines: string[]) =>
  `${header}\n  A test.\n\n${lines.map((line) => `  ${line}\n`).join('')}`;
const patch = (...items: string[]) => [{ file: 'test.rule', text: items.join('\n') }];

describe('lint', () => {
  it.each([{}, { rules: 'lambda' }, { with: ['failures'] }, { with: ['bounded'] }])(
    'finds nothing in %j',
    (selection) => {
      expect(findings(selection)).toEqual([]);
    },
  );

  it("finds the paper's missing rules", () => {
    expect(findings({ rules: 'paper' })).toEqual(['no-reduction Constant', 'no-typing Assign']);
  });

  it('takes no congruence rule for a reduction', () => {
    expect(findings({ rules: 'lambda', without: ['E-Add', 'T-Deref'] })).toEqual([
      'no-reduction Add',
      'no-typing Deref',
    ]);
  });

  it('finds a new form without rules, though a static one needs no reduction', () => {
    const forms = 'extend sort Expr\n  Sleep: sleep(x)\n  Trust: trust(e)  @static\n';
    expect(findings({ with: patch(forms) })).toEqual(['no-reduction Sleep', 'no-typing Sleep', 'no-typing Trust']);
  });

  it('finds overlaps that a dropped premise opens, also through a rule that hands the work on', () => {
    const await4 = readSource('rules/repairs/await-done/E-Await4.rule').text.replace('  ⟨o, []⟩ ∈ Ss\n', '');
    const skip = rule('rule E-Skip', '---', 'H, {⟨L, let x = y in e⟩^l ∘ FS} ∪ P ⇝ H, {⟨L, e⟩^l ∘ FS} ∪ P');
    expect(findings({ with: patch(`replace ${await4}`, skip) })).toEqual([
      'overlap E-Await3 E-Await4',
      'overlap E-Schedule E-Skip',
    ]);
  });

  it('finds rules that can never fire', () => {
    const items = [
      rule('rule Both', 'i < j', 'i ≥ j', '---', 'S, i + j ↠ S, 0, ∅'),
      rule('rule Value', "S, v ↠ S', e, Q", '---', "S, !v ↠ S', e, Q"),
      rule('judgment Lonely', 'e lonely'),
      rule('rule Unasked', '---', 'e lonely'),
    ];
    expect(findings({ rules: 'lambda', with: patch(...items) })).toEqual([
      'never-fires Both',
      'never-fires Value',
      'never-fires Unasked',
    ]);
  });

  it('finds a replacement that drops an observation', () => {
    const exit = rule('replace rule E-Exit', '---', 'S, {⟨t, v⟩} ∪ P ⇝ S, P');
    const [finding, ...others] = lintRules(loadRules({ rules: 'lambda', with: patch(exit) }));
    expect(finding).toMatchObject({ code: 'drops-observe', at: { file: 'test.rule', line: 1 } });
    expect([finding.message, others]).toEqual([expect.stringContaining('observe result'), []]);
  });
});

describe('coverage', () => {
  const ray = loadRules();
  const relay = readSource('examples/relay.ray');

  it('counts firings in running, checking and verifying', () => {
    const { judgments, programs } = coverage(ray, [relay, '1 / 0', '1 + true']);
    const counts = new Map(judgments.flatMap(({ rules }) => rules.map(({ rule, ...count }) => [rule, count])));
    expect(programs.map(({ status }) => status)).toEqual(['done', 'error', 'refused']);
    expect(counts.get('E-Yield')).toEqual({ run: 6, check: 0, verify: 0 });
    expect(counts.get('T-Yield')).toMatchObject({ run: 0, check: 4 });
    expect(counts.get('Err-Division')?.run).toBe(1);
    expect(counts.get('E-New')).toEqual({ run: 0, check: 0, verify: 0 });
    expect(counts.get('H-ok')?.verify).toBe(run(ray, relay).steps + run(ray, '1 / 0').steps + 2);
  });
});
