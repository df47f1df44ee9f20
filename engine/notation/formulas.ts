import type moo from 'moo';
import type nearley from 'nearley';
import type { Assertion, Clause, ObservationClause, Premise, PropertyScope, Term } from '../../spec/rule.generated.js';
import { refuse } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import { refuseAmbiguity } from './ambiguity.js';
import { Chart, type Failure, isFailure, partsOf } from './chart.js';
import { refuseArity, refuseMismatch, refuseUnbalanced, refuseUnexpected, refuseUnknown } from './failures.js';
import { FormulaGrammar } from './formula-grammar.js';
import type { Reading } from './grammar.js';
import type { TextItem } from './items.js';
import { formulaLexer, NEW_LINE, type Token } from './lexer.js';
import { groupLines, isBar, type Line, type Piece } from './lines.js';
import { showNotation } from './spelling.js';
import type { FormulaParser, Formulas, Syntax } from './syntax.js';

/** Passed in, so that a run whose rules are all in the parse cache need not load them. */
export interface ParsingLibraries {
  readonly moo: typeof moo;
  readonly nearley: typeof nearley;
}

class FormulaReader {
  private readonly grammar: FormulaGrammar;
  private readonly chart: Chart<FormulaGrammar>;
  private lenient: Chart | undefined;
  private readonly lex: (piece: Piece) => Token[];

  constructor(
    private readonly libraries: ParsingLibraries,
    private readonly syntax: Syntax,
  ) {
    this.chart = this.chartFor(false);
    this.grammar = this.chart.grammar;
    this.lex = formulaLexer(libraries.moo, this.grammar.keywords, syntax.roots);
  }

  read(item: TextItem): Formulas {
    if (item.kind === 'rule') return this.rule(item);
    if (item.kind === 'property') return this.property(item);
    const lines = item.action === 'extend' ? item.lines : item.lines.slice(1);
    return { clauses: lines.map((line) => this.clause(item.name, line)) };
  }

  private chartFor(lenient: boolean): Chart<FormulaGrammar> {
    const grammar = new FormulaGrammar(this.syntax, lenient);
    for (const start of ['premise', 'cases', 'observation', 'scope'] as const) grammar[start]();
    for (const name of this.syntax.helpers.keys()) grammar.clause(name);
    return new Chart(this.libraries.nearley, grammar);
  }

  private rule({ name, lines, at }: TextItem): Formulas {
    const bars = lines.filter((line) => isBar(line[0].text));
    const bar = bars.at(0);
    if (bar === undefined) {
      const drawn = lines.flat().find(({ text }) => /^[-─—–=_]{2}/.test(text));
      if (drawn) refuse('missing-bar', 'a bar is three or more hyphens, alone on their line', drawn.at);
      refuse('missing-bar', `rule ${name} has no bar`, at, [
        'write `---` on a line of its own above the conclusion, even with no premises',
      ]);
    }
    if (bars.length > 1)
      refuse('second-bar', `rule ${name} has a second bar`, bars[1][0].at, ['each rule needs its own header']);
    const [conclusion, ...after] = lines.slice(lines.indexOf(bar) + 1);
    const isObservation = (line: Line): boolean => /^observe\b/.test(line[0].text);
    if (bar === lines.at(-1) || isObservation(conclusion))
      refuse('missing-conclusion', `rule ${name} has no conclusion below its bar`, bar[0].at);
    const stray = after.find((line) => !isObservation(line));
    if (stray !== undefined) {
      refuse('second-conclusion', 'only `observe` lines may follow the conclusion', stray[0].at, [
        'to continue the conclusion, indent this line further',
      ]);
    }
    return {
      premises: lines.slice(0, lines.indexOf(bar)).map((line) => this.premise(line)),
      conclusion: this.conclusion(conclusion),
      observations: after.map(
        (line) => this.parse(this.grammar.observation(), line.flatMap(this.lex)) as ObservationClause,
      ),
    };
  }

  private conclusion(line: Line): Assertion {
    const tokens = line.flatMap(this.lex);
    const reading = this.attempt(this.grammar.assertion(), tokens);
    if (isFailure(reading) && !isFailure(this.attempt(this.grammar.premise(), tokens))) {
      const notes = [...this.syntax.judgments.values()].map(
        ({ name, notation }) => `${name}: ${showNotation(notation)}`,
      );
      refuse('bad-conclusion', 'a conclusion must be one judgment', line[0].at, notes);
    }
    return this.accept(this.grammar.assertion(), tokens, reading) as Assertion;
  }

  private property({ name, lines, at }: TextItem): Formulas {
    const [first, ...rest] = lines;
    if (lines.length === 0)
      refuse('bad-property', `property ${name} must say when it holds: always, initially, step or never`, at);
    const scope = this.parse(this.grammar.scope(), first.flatMap(this.lex)) as PropertyScope;
    const premises = rest.filter((line) => !isBar(line[0].text)).map((line) => this.premise(line));
    return { scope, premises };
  }

  private clause(helper: string, line: Line): Clause {
    const tokens = line.flatMap(this.lex);
    const start = this.grammar.clause(helper);
    const reading = this.attempt(start, tokens);
    if (isFailure(reading) && reading.position === 0 && tokens[0].text === 'if') {
      refuse('syntax', 'a condition must be indented further than its clause', tokens[0].at);
    }
    return this.accept(start, tokens, reading) as Clause;
  }

  private premise(line: Line): Premise {
    const [first, ...rest] = line;
    if (!/=\s*cases$/.test(first.text)) return this.parse(this.grammar.premise(), line.flatMap(this.lex)) as Premise;
    if (rest.length === 0) refuse('missing-cases', 'the cases go below, one a line, indented further', first.at);
    const branches = groupLines(rest).flatMap((branch) => [
      { text: '', at: branch[0].at, keys: [NEW_LINE] },
      ...branch.flatMap(this.lex),
    ]);
    return this.parse(this.grammar.cases(), [...this.lex(first), ...branches]) as Premise;
  }

  private parse(start: string, tokens: readonly Token[]): unknown {
    return this.accept(start, tokens, this.attempt(start, tokens));
  }

  private attempt(start: string, tokens: readonly Token[]): Reading | Failure {
    if (tokens.length > LIMITS.formulaTokens) {
      refuse(
        'limit',
        `a formula may have at most ${LIMITS.formulaTokens} words and symbols`,
        tokens[LIMITS.formulaTokens].at,
      );
    }
    refuseUnknown(tokens, this.syntax, this.grammar);
    return this.chart.parse(start, tokens);
  }

  private accept(start: string, tokens: readonly Token[], reading: Reading | Failure): unknown {
    if (isFailure(reading)) return this.explain(start, tokens, reading);
    refuseAmbiguity(reading, tokens);
    if (reading.lifted) refuseLift(reading);
    return reading.value;
  }

  private explain(start: string, tokens: readonly Token[], failure: Failure): never {
    refuseUnbalanced(tokens);
    refuseArity(tokens, failure, this.syntax);
    const lenient = (this.lenient ??= this.chartFor(true)).parse(start, tokens);
    if (!isFailure(lenient)) refuseMismatch(lenient, tokens);
    return refuseUnexpected(tokens, failure, this.syntax, this.grammar);
  }
}

function refuseLift(reading: Reading): never {
  const { value } = partsOf(reading).findLast(({ lifted }) => lifted) as Reading;
  const { name, sort, at } = value as Term & { kind: 'meta' };
  return refuse('wrong-sort', `\`${name}\` has sort ${sort}*, but one ${sort} is expected here`, at, [
    'a sequence stands for each of its items only in a premise, or in an entry of a map',
  ]);
}

/** Keeps its last grammar, since most edits to a rule set change no declaration. */
export function formulaParserUsing(libraries: ParsingLibraries): FormulaParser {
  let last: { declarations: string; reader: FormulaReader } | undefined;
  return (syntax) => {
    const declarations = JSON.stringify([syntax.signature.declarations, [...syntax.judgments], [...syntax.helpers]]);
    if (last?.declarations !== declarations) last = { declarations, reader: new FormulaReader(libraries, syntax) };
    const { reader } = last;
    return (item) => reader.read(item);
  };
}
