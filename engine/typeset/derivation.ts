import type { JudgmentDeclaration } from '../../spec/rule.generated.js';
import type { Derivation } from '../match/derivation.js';
import { threadPosition } from '../plan/thread-view.js';
import { layoutJudgment } from '../print/instance.js';
import type { Piece } from '../print/pieces.js';
import type { Limits } from '../print/quote.js';
import type { RuleSet } from '../rules/rule-set.js';
import { argSortsOf } from '../rules/signature.js';
import { Seq } from '../terms/seq.js';
import { BAG, type Value } from '../terms/value.js';
import { PAGE_WIDTH, SUPPORT, inferrule, latexDocument } from './latex-document.js';
import { GAP, packRows, textWidth, widthOf } from './lines.js';
import { MathWriter } from './math.js';
import type { OutputFile } from './reference.js';

const SHOWN: Limits = { depth: 3, width: 8 };

/** Beyond these, a premise is named, and derived in a display of its own. */
const NARROWEST = 16;
const MOST_LINES = 24;

export function inputSorts({ notation, modes }: JudgmentDeclaration): string[] {
  return argSortsOf(notation).filter((_, i) => modes[i] === 'in');
}

/** What the judgment was asked and what it answered. A step of one thread is seen as a step of a bag that holds it. */
export function positionsIn(ruleSet: RuleSet, { rule, inputs, outputs }: Derivation): Record<'in' | 'out', Value[]> {
  const judgment = ruleSet.judgments.get(rule.conclusion.name) as JudgmentDeclaration;
  if (inputs.length + outputs.length === judgment.modes.length) return { in: inputs, out: outputs };
  const at = threadPosition(ruleSet.signature, inputSorts(judgment));
  const [thread, spawned] = outputs.slice(-2);
  return {
    in: inputs.slice(0, -1).toSpliced(at, 0, Seq.of(inputs.slice(-1), BAG)),
    out: outputs.slice(0, -2).toSpliced(at, 0, thread === false ? spawned : (spawned as Seq).prepend(thread)),
  };
}

export function layoutConclusion(ruleSet: RuleSet, derivation: Derivation, limits?: Limits): Piece {
  const { name, modes } = ruleSet.judgments.get(derivation.rule.conclusion.name) as JudgmentDeclaration;
  const positions = positionsIn(ruleSet, derivation);
  return layoutJudgment(
    ruleSet,
    name,
    modes.map((mode) => positions[mode].shift()),
    limits,
  );
}

/** Derivations as a document of proof trees, cut into numbered parts that fit the page. */
export function latexDerivations(ruleSet: RuleSet, roots: readonly Derivation[], limits = SHOWN): OutputFile[] {
  const math = new MathWriter(ruleSet, 'latex');
  const parts = [...roots];
  const nameOf = (index: number): string => `\\mathcal{D}_{${index + 1}}`;
  let lines = 0;

  function tree(derivation: Derivation, width: number, isRoot = false): { tex: string; width: number } {
    const label = textWidth(derivation.rule.name) + 1;
    const room = Math.max(width - label, isRoot ? NARROWEST : 0);
    const conclusion = layoutConclusion(ruleSet, derivation, limits);
    const { children } = derivation;
    const isCramped =
      room < NARROWEST || math.lines(conclusion, room).length > math.lines(conclusion, PAGE_WIDTH - label).length;
    if (!isRoot && (isCramped || lines >= MOST_LINES)) return { tex: nameOf(parts.push(derivation) - 1), width: GAP };
    lines += math.lines(conclusion, room).length;
    const rows = packRows(
      children.map((child) => tree(child, room)),
      room,
      (child) => child.width,
    );
    const widths = rows.map((row) => row.reduce((sum, child) => sum + GAP + child.width, -GAP));
    const premises = rows.map((row) => row.map(({ tex }) => tex));
    return {
      tex: inferrule(derivation.rule.name, premises, math.formula(conclusion, room)),
      width: label + Math.max(Math.min(widthOf(conclusion), room), ...widths),
    };
  }

  const body: string[] = [];
  // Cutting a tree adds to the parts, which the loop then reaches too.
  for (const [index, part] of parts.entries()) {
    lines = 0;
    body.push(`$${nameOf(index)}$\n\\RaylabDisplay{${tree(part, PAGE_WIDTH, true).tex}}\\bigskip`);
  }
  const preamble = `${SUPPORT}\n\\mprset{vskip=1ex}`;
  const content = latexDocument({ title: `A derivation in ${ruleSet.name}`, packages: ['mathpartir'], preamble }, body);
  return [{ path: 'derivation.tex', content }];
}
