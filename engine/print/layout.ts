import type {
  Collection,
  Comprehension,
  Entry,
  Helper,
  JudgmentDeclaration,
  Meta,
  NotationPart,
  Operation,
  Premise,
  Term,
} from '../../spec/rule.generated.js';
import type { Constructor } from '../rules/signature.js';
import { type Edge, type Form, endsOf, needsParentheses, sideOf } from './parentheses.js';
import {
  COMMA,
  type Group,
  type Notations,
  type Piece,
  SPACE,
  type Word,
  enclosed,
  group,
  infix,
  prose,
  separated,
  symbol,
} from './pieces.js';
import { ELIDED, UNKNOWN } from './quote.js';
import { Vocabulary } from './vocabulary.js';

export interface LayoutOptions {
  /** Names stand without quotation marks where they can, as in a ground term. */
  readonly ground?: boolean;
  readonly substitute?: (meta: Meta) => Term | undefined;
}

interface Slot {
  readonly edge?: Edge;
  /** Its parent's notation has parentheses directly around it. */
  readonly parenthesised?: boolean;
}

type Infix = { readonly text: string } & Pick<Form, 'family' | 'precedence' | 'associativity'>;

const arithmetic = (text: string, precedence: number): Infix => ({
  text,
  family: '+',
  precedence,
  associativity: 'left',
});

const INFIX: Partial<Record<Operation['op'], Infix>> = {
  cons: { text: '::', family: 'cons', associativity: 'right' },
  snoc: { text: '::', family: 'snoc', associativity: 'left' },
  concat: { text: '++', family: 'concat', associativity: 'left' },
  union: { text: '∪', family: 'union', associativity: 'left' },
  sum: { text: '⊎', family: 'sum', associativity: 'left' },
  extend: { text: ',', family: 'extend', associativity: 'left' },
  '+': arithmetic('+', 1),
  '-': arithmetic('-', 1),
  '*': arithmetic('*', 2),
  '/': arithmetic('/', 2),
  '%': arithmetic('%', 2),
};

const BINDING: Partial<Record<Premise['kind'], number>> = {
  forall: 0,
  'for-index': 0,
  implies: 1,
  or: 2,
  and: 3,
  not: 4,
};
const ATOMIC = 5;

function textAt(notation: readonly NotationPart[], at: number): string | undefined {
  const part = notation[at] as NotationPart | undefined;
  return part !== undefined && 'text' in part ? part.text : undefined;
}

/** Lays out terms and premises. Subterms wait on a list, because a quoted value can be deeper than the host's stack. */
export class Layout {
  private readonly vocabulary: Vocabulary;
  private readonly waiting: (() => void)[] = [];
  private working = false;

  constructor(
    readonly notations: Notations,
    private readonly options: LayoutOptions = {},
  ) {
    this.vocabulary = Vocabulary.of(notations);
  }

  term(term: Term, slot: Slot = {}): Piece {
    const result = { kind: 'group' as const, pieces: [] as Piece[] };
    this.waiting.push(() => (result.pieces = this.placed(term, slot)));
    if (this.working) return result;
    this.working = true;
    while (this.waiting.length > 0) this.waiting.pop()?.();
    this.working = false;
    return result;
  }

  premise(premise: Premise, weakest = 0, last = true): Group {
    const binding = BINDING[premise.kind] ?? ATOMIC;
    // A quantifier reaches as far right as it can, so at the end it needs no parentheses.
    const bare = binding >= weakest || (binding === 0 && last);
    const pieces = this.formula(premise, last || !bare);
    return { kind: 'group', pieces: bare ? pieces : enclosed('(', pieces, ')') };
  }

  conjunction(premises: readonly Premise[]): Group {
    return this.premise(premises.length === 1 ? premises[0] : { kind: 'and', premises: [...premises] });
  }

  /** A notation applied to terms or, without any, with the metavariables that declare it. */
  notation(parts: readonly NotationPart[], word: Omit<Word, 'text'>, args?: readonly Term[], parent?: Form): Piece[] {
    const pieces: Piece[] = [];
    let next = 0;
    let script: Group['kind'] | undefined;
    parts.forEach((part, at) => {
      if (part.spaced && at > 0 && script === undefined) pieces.push(SPACE);
      let piece: Piece;
      if ('sort' in part) {
        const side = parent && sideOf(parts, at);
        const parenthesised = textAt(parts, at - 1) === '(' && textAt(parts, at + 1) === ')';
        const arg = args?.[next++] ?? { kind: 'meta', name: part.meta, sort: part.sort };
        piece = this.term(arg, { edge: side && { parent, side }, parenthesised });
      } else if ((part.text === '^' || part.text === '_') && script === undefined && at > 0 && at < parts.length - 1) {
        script = part.text === '^' ? 'superscript' : 'subscript';
        return;
      } else {
        const quoted = args === undefined && this.vocabulary.isMetavariable(part.text);
        piece = /^[\p{Script=Latin}]|^\p{L}./u.test(part.text)
          ? { ...word, text: part.text, quoted }
          : symbol(part.text);
      }
      pieces.push(script === undefined ? piece : { kind: script, pieces: [piece] });
      script = undefined;
    });
    return pieces;
  }

  private placed(written: Term, { edge, parenthesised }: Slot): Piece[] {
    const term = (written.kind === 'meta' && this.options.substitute?.(written)) || written;
    if (term.kind === 'collection') return this.collection(term, parenthesised === true);
    const form = this.formOf(term);
    const pieces = this.expand(term, form);
    return edge && form && needsParentheses(this.notations.signature, form, edge) ? enclosed('(', pieces, ')') : pieces;
  }

  private formOf(term: Term): Form | undefined {
    const { signature, helpers } = this.notations;
    if (term.kind === 'node') {
      const { sort, notation, precedence, associativity } = signature.findConstructor(term.name) as Constructor;
      return {
        sort,
        ...endsOf(notation),
        precedence,
        associativity,
        family: precedence === undefined ? undefined : '',
      };
    }
    if (term.kind === 'call') {
      const { result, notation } = helpers.get(term.name) as Helper;
      return { sort: result, ...endsOf(notation) };
    }
    if (term.kind !== 'op' || INFIX[term.op] === undefined) return undefined;
    const { sort, op } = term;
    const declared = signature.sort(sort);
    const item = 'item' in declared ? declared.item : declared.kind === 'map' ? declared.value : sort;
    const last = op === 'snoc' || op === 'extend' ? item : sort;
    return { ...INFIX[op], sort, first: op === 'cons' ? item : sort, last, builtIn: true };
  }

  private expand(term: Exclude<Term, Collection>, form: Form | undefined): Piece[] {
    const { signature, helpers } = this.notations;
    switch (term.kind) {
      case 'meta':
        return [term.name === ELIDED || term.name === UNKNOWN ? symbol(term.name) : this.vocabulary.metavariable(term)];
      case 'int':
        return [{ kind: 'number', text: String(term.value) }];
      case 'bool':
        return [{ kind: 'keyword', text: String(term.value) }];
      case 'name':
        return [
          { kind: 'name', text: term.text, quoted: !(this.options.ground && this.vocabulary.isPlainName(term.text)) },
        ];
      case 'node': {
        const { notation } = signature.findConstructor(term.name) as Constructor;
        return this.notation(notation, { kind: 'keyword', owner: term.name }, term.args, form);
      }
      case 'call':
        return this.notation((helpers.get(term.name) as Helper).notation, { kind: 'function' }, term.args, form);
      case 'entry':
        return this.notation(signature.mapSort(term.sort).notation, { kind: 'keyword' }, [term.key, term.value]);
      case 'comprehension':
        return this.comprehension(term);
      case 'op':
        return form === undefined ? this.closedOperation(term) : this.infixOperation(term, form);
    }
  }

  private collection({ sort, items, brackets }: Collection, parenthesised: boolean): Piece[] {
    const declared = this.notations.signature.sort(sort);
    const inside = separated(
      items.map((item) => this.term(item)),
      COMMA,
    );
    if (brackets === 'none' || (brackets === undefined && parenthesised && declared.kind === 'seq')) return inside;
    if (items.length === 0 && brackets !== '[]' && brackets !== '{}') {
      if (brackets !== undefined || declared.kind !== 'seq') return [symbol(brackets ?? '∅')];
    }
    const square = declared.kind === 'seq' || (declared.kind === 'map' && 'sort' in declared.notation[0]);
    return (brackets === undefined ? square : brackets === '[]')
      ? enclosed('[', inside, ']')
      : enclosed('{', inside, '}');
  }

  private comprehension({ sort, item, conditions }: Comprehension): Piece[] {
    const inside = [this.term(item), ...infix('|'), this.conjunction(conditions)];
    return this.notations.signature.sort(sort).kind === 'seq' ? enclosed('[', inside, ']') : enclosed('{', inside, '}');
  }

  private infixOperation({ op, args: [left, ...rest] }: Operation, parent: Form): Piece[] {
    const operands = [
      this.term(left, { edge: { parent, side: 'left' } }),
      ...rest.map((right) => this.term(right, { edge: { parent, side: 'right' } })),
    ];
    return separated(operands, op === 'extend' ? COMMA : infix((INFIX[op] as Infix).text));
  }

  private closedOperation({ op, sort, args: [subject, ...rest] }: Operation): Piece[] {
    if (op === 'size') return enclosed('|', [this.term(subject)], '|');
    if (op !== 'lookup' && op !== 'update')
      return [{ kind: 'function', text: op }, ...enclosed('(', [this.term(subject)], ')')];
    const map = this.term(subject, { edge: { parent: { sort, builtIn: true }, side: 'left' } });
    if (op === 'lookup') return [map, ...enclosed('(', [this.term(rest[0])], ')')];
    const entries = (rest as Entry[]).map(({ key, value }) => group(this.term(key), ...infix('↦'), this.term(value)));
    return [map, ...enclosed('[', separated(entries, COMMA), ']')];
  }

  private formula(premise: Premise, last: boolean): Piece[] {
    switch (premise.kind) {
      case 'judgment': {
        const { notation } = this.notations.judgments.get(premise.name) as JudgmentDeclaration;
        return this.notation(notation, { kind: 'predicate' }, premise.args);
      }
      case 'relation':
        return [this.term(premise.left), ...infix(premise.op), this.term(premise.right)];
      case 'holds':
        return [this.term(premise.term)];
      case 'not':
        return [
          symbol('¬'),
          this.premise(premise.premise, premise.premise.kind === 'holds' ? ATOMIC : ATOMIC + 1, false),
        ];
      case 'and':
      case 'or': {
        const { kind, premises } = premise;
        const operands = premises.map((p, i) =>
          this.premise(p, (BINDING[kind] ?? 0) + 1, last && i === premises.length - 1),
        );
        return separated(operands, infix(kind === 'and' ? '∧' : '∨'));
      }
      case 'implies':
        return [this.premise(premise.condition, 2, false), ...infix('⇒'), this.premise(premise.consequence, 1, last)];
      case 'forall': {
        const other = premise.other === undefined ? [] : [...infix('≠'), this.term(premise.other)];
        return this.quantified([this.term(premise.item), ...other], [this.term(premise.over)], premise.body);
      }
      case 'for-index': {
        const [i, n] = ['i', 'n'].map((name) => this.vocabulary.metavariable({ name, sort: 'Int' }));
        return this.quantified([i], [{ kind: 'number', text: '1' }, symbol('..'), n], premise.body);
      }
      case 'cases': {
        const rows = premise.branches.map(({ value, conditions }) => ({
          value: this.term(value),
          condition: conditions.length === 0 ? undefined : group(prose('if'), SPACE, this.conjunction(conditions)),
        }));
        return [this.term(premise.target), ...infix('='), { kind: 'cases', rows }];
      }
    }
  }

  private quantified(item: Piece[], over: Piece[], body: Premise): Piece[] {
    return [group(symbol('∀'), SPACE, ...item, ...infix('∈'), ...over, symbol('.')), SPACE, this.premise(body)];
  }
}
