import moo from 'moo';
import nearley from 'nearley';
import type { Meta, Span, Term } from '../../spec/rule.generated.js';
import { quoting, refuse, type Source } from '../diagnostic.js';
import type { Origin, Program } from '../program.js';
import type { RuleSet } from '../rules/rule-set.js';
import type { Signature } from '../rules/signature.js';
import { Seq } from '../terms/seq.js';
import { BAG, type Name, type Node, SEQ, type Value } from '../terms/value.js';
import { normalizeSource } from '../text.js';
import { refuseAmbiguity } from './ambiguity.js';
import { Chart, type Failure, isFailure } from './chart.js';
import { refuseArity, refuseUnbalanced, refuseUnexpected } from './failures.js';
import { keyword, type Reading } from './grammar.js';
import { BARE_NAME, lexGround, type Token } from './lexer.js';
import { CLOSE, describeSort, LiteralGrammar, OPEN } from './literal-grammar.js';
import { Roots } from './roots.js';

/** How often a keyword that led nowhere is tried again as a name. Each time, the text is read anew. */
const MOST_RETRIES = 20;
/** How many tokens after such a keyword a failure may still be its fault. */
const DOUBTFUL_DISTANCE = 2;

class GroundGrammar extends LiteralGrammar {
  term(sort: string): string {
    return this.nonterminal(`term ${sort}`, describeSort(sort), (add) => {
      for (const { name } of this.named) if (this.within(sort, name)) this.addConstructions(add, name);
      this.addWritten(add, sort, BARE_NAME);
      add([OPEN, this.term(sort), CLOSE]);
      if (this.isUnknowable(sort))
        add([keyword('?')], { build: (_, at): Term => ({ kind: 'meta', name: '?', sort, at }) });
    });
  }

  private isUnknowable(sort: string): boolean {
    return this.signature.sort(sort).kind === 'union' && this.signature.isInferred(sort);
  }
}

const charts = new WeakMap<Signature, Map<string, { chart: Chart; start: string }>>();

function chartFor(signature: Signature, sort: string): { chart: Chart; start: string } {
  const bySort = charts.get(signature) ?? new Map<string, { chart: Chart; start: string }>();
  charts.set(signature, bySort);
  let found = bySort.get(sort);
  if (found === undefined) {
    const grammar = new GroundGrammar(signature);
    const start = grammar.term(sort);
    bySort.set(sort, (found = { start, chart: new Chart(nearley, grammar) }));
  }
  return found;
}

/** Where a word could be a keyword or a name it is the keyword, unless that fails at once. */
function read(chart: Chart, start: string, tokens: Token[]): Reading | Failure {
  let result = chart.parse(start, tokens);
  for (
    let retries = 0;
    retries < MOST_RETRIES &&
    isFailure(result) &&
    result.contested !== undefined &&
    result.position - result.contested <= DOUBTFUL_DISTANCE;
    retries++
  ) {
    tokens[result.contested] = { ...tokens[result.contested], keys: [BARE_NAME] };
    const retried = chart.parse(start, tokens);
    if (isFailure(retried) && retried.position <= result.position) break;
    result = retried;
  }
  return result;
}

function subterms(term: Term): Term[] {
  if (term.kind === 'node') return term.args;
  if (term.kind !== 'collection') return [];
  return term.items.flatMap((item) => (item.kind === 'entry' ? [item.key, item.value] : [item]));
}

function collect(signature: Signature, term: Term & { kind: 'collection' }, parts: Value[]): Value {
  const sort = signature.sort(term.sort);
  if (sort.kind !== 'map') return Seq.of(parts, sort.kind === 'bag' ? BAG : SEQ);
  return term.items.reduce((map, entry, index) => {
    const key = parts[2 * index] as Name;
    if (map.get(key) !== undefined) refuse('duplicate-key', `\`${key.text}\` has two entries in this map`, entry.at);
    return map.set(key, parts[2 * index + 1]);
  }, sort.empty);
}

function evaluate(signature: Signature, root: Term, origins: WeakMap<Node, Origin>): Value {
  const terms = [root];
  for (const term of terms) for (const part of subterms(term)) terms.push(part);
  const values = new Map<Term, Value>();
  const valueOf = (term: Term): Value => {
    const parts = subterms(term).map((part) => values.get(part) as Value);
    if (term.kind === 'int' || term.kind === 'bool') return term.value;
    if (term.kind === 'name') return signature.name(term.sort, term.text);
    if (term.kind === 'collection') return collect(signature, term, parts);
    if (term.kind !== 'node') return signature.hole((term as Meta).sort);
    const node = signature.node(term.name, ...parts);
    const args = term.args.map((arg) =>
      arg.kind === 'collection' && arg.sort.endsWith('*') ? arg.items.map(({ at }) => at as Span) : arg.at,
    );
    origins.set(node, { at: term.at as Span, args });
    return node;
  };
  // Parts come after their whole, so in reverse each is ready when it is needed.
  for (const term of terms.reverse()) values.set(term, valueOf(term));
  return values.get(root) as Value;
}

/** Reads a term without metavariables, in the notation that the rule set declares. */
export function parseGround({ signature }: Pick<RuleSet, 'signature'>, sort: string, written: Source): Program {
  const source = normalizeSource(written);
  return quoting([source], () => {
    const { chart, start } = chartFor(signature, signature.sort(sort).name);
    const tokens = lexGround(moo, chart.grammar.keywords, source);
    if (tokens.length === 0)
      refuse('unexpected-end', `this is empty: expected ${describeSort(sort)}`, {
        file: source.file,
        line: 1,
        column: 1,
      });
    const reading = read(chart, start, tokens);
    if (isFailure(reading)) {
      refuseUnbalanced(tokens);
      const syntax = { signature, roots: new Roots(new Map()), judgments: new Map(), helpers: new Map() };
      refuseArity(tokens, reading, syntax);
      refuseUnexpected(tokens, reading, syntax, chart.grammar);
    }
    refuseAmbiguity(reading, tokens);
    const origins = new WeakMap<Node, Origin>();
    return { term: evaluate(signature, reading.value as Term, origins), source, origins };
  });
}
