import type { JudgmentDeclaration } from '../../spec/rule.generated.js';
import { threadPosition } from '../plan/thread-view.js';
import { layoutValue } from '../print/instance.js';
import { Layout } from '../print/layout.js';
import { COMMA, type Piece, SPACE, enclosed, group, infix, prose, separated, symbol } from '../print/pieces.js';
import type { Limits } from '../print/quote.js';
import type { RuleSet } from '../rules/rule-set.js';
import type { Successor } from '../run/successor.js';
import { NameMap } from '../terms/name-map.js';
import type { Value } from '../terms/value.js';
import { inputSorts } from './derivation.js';
import { latexProse } from './escape.js';
import { PAGE_WIDTH, latexDocument, latexHeading } from './latex-document.js';
import { GAP } from './lines.js';
import { MathWriter } from './math.js';
import type { OutputFile } from './reference.js';

/** A machine's StepEvent is one. */
export interface TracedStep {
  readonly step: number;
  readonly thread: { readonly name: string };
  readonly before: { readonly shared: readonly Value[]; readonly thread: Value };
  readonly successor: Pick<Successor, 'rules' | 'shared' | 'thread' | 'spawned'>;
}

const SHOWN: Limits = { depth: 5, width: 8 };

/** A document with, for each step, its thread and rules, the thread before and after, and what else changed. */
export function latexTrace(ruleSet: RuleSet, steps: readonly TracedStep[], limits = SHOWN): OutputFile[] {
  const { signature, judgments, roles } = ruleSet;
  const math = new MathWriter(ruleSet, 'latex');
  const judgment = judgments.get(roles.step ?? '') as JudgmentDeclaration;
  const arrow = judgment.notation.flatMap((part) => ('text' in part && part.spaced ? [part.text] : [])).at(0) ?? '→';
  const sharedMetas = judgment.notation
    .flatMap((part) => ('meta' in part ? [part] : []))
    .filter((_, i) => judgment.modes[i] === 'in')
    .toSpliced(threadPosition(signature, inputSorts(judgment)), 1)
    .map(({ meta, sort }) => new Layout(ruleSet).term({ kind: 'meta', name: meta, sort }));
  const show = (value: Value): Piece => layoutValue(ruleSet, value, limits);

  /** A map that has lost no key is shown as an update. */
  function change(meta: Piece, before: Value, after: Value): Piece[] {
    if (!(before instanceof NameMap && after instanceof NameMap)) return [show(after)];
    if (signature.entries(before).some(([key]) => after.get(key) === undefined)) return [show(after)];
    const changed = signature.entries(after).filter(([key, value]) => before.get(key) !== value);
    const entries = changed.map(([key, value]) => group(show(key), ...infix('↦'), show(value)));
    return [meta, ...enclosed('[', separated(entries, COMMA), ']')];
  }

  const body = steps.map(({ step, thread, before, successor }) => {
    const lines = [
      show(before.thread),
      group(symbol(arrow), SPACE, successor.thread === undefined ? prose('ends') : show(successor.thread)),
      ...successor.spawned.map((started) => group(prose('starts'), SPACE, show(started))),
      ...sharedMetas.flatMap((meta, i) =>
        before.shared[i] === successor.shared[i]
          ? []
          : [group(meta, ...infix(':='), ...change(meta, before.shared[i], successor.shared[i]))],
      ),
    ].flatMap((piece) => math.lines(piece, PAGE_WIDTH - GAP));
    const rules = successor.rules.map((rule) => `\\textsc{${latexProse(rule)}}`).join(', ');
    const heading = latexHeading(`\\textbf{${step}}\\quad\\texttt{${latexProse(thread.name)}}\\quad ${rules}`, '');
    return [
      heading,
      ...lines.map((line) => `\\quad\\parbox{0.97\\linewidth}{\\strut\\RaylabFit{${line}}}\\par\\penalty500`),
    ].join('\n');
  });
  return [{ path: 'trace.tex', content: latexDocument({ title: `A run in ${ruleSet.name}`, packages: [] }, body) }];
}
