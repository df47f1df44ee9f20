export interface Case {
  /** Configurations, each with the one that the rule takes it to. */
  fires: [before: string, after: string][];
  /** Configurations that match the rule's conclusion, but fail a premise. */
  refuses?: string[];
}

const thread = (heap: string, stack: string, ...spawned: string[]) =>
  `{${heap}}, {${[stack, ...spawned].map((frames) => `${frames} ∘ ε`).join(', ')}}`;
const frame = (locals: string, expression: string, heap = '') => thread(heap, `⟨[${locals}], ${expression}⟩^s`);
/** A frame that is about to bind x. */
const binding = (locals: string, expression: string, heap = '') => frame(locals, `let x = (${expression}) in x`, heap);
const computes = (locals: string, expression: string, value: string, heap = ''): [string, string] => [
  binding(locals, expression, heap),
  frame(`${locals === '' ? '' : `${locals}, `}x ↦ ${value}`, 'x', heap),
];

const cell = (value: number) => `o0 ↦ ⟨Cell, [value ↦ ${value}]⟩`;
const running = (at: string, waiters = '', queues = '') =>
  `${at} ↦ ⟨Observable[Int], running({${waiters}}, {${queues}})⟩`;
const done = (at: string, queues = '') => `${at} ↦ ⟨Observable[Int], done({${queues}})⟩`;

const awaiting = '⟨[y ↦ o0], let x = await(y) in x⟩^a(o1, [o0])';
const received = (value: string) => `⟨[y ↦ o0, x ↦ ${value}], x⟩^a(o1, [o0])`;
const creator = '⟨[c ↦ 0], c⟩^s';
const subscribing = (sources: string) => `⟨[y ↦ o0], let x = rasync[Int](${sources}) {y} in x⟩^s`;
const subscribed = (sources: string) => `⟨[y ↦ o0], y⟩^a(o1, [${sources}]) ∘ ⟨[y ↦ o0, x ↦ o1], x⟩^s`;
const producer = (expression: string, locals = 'z ↦ 7') => `⟨[${locals}], ${expression}⟩^a(o0, [])`;
const ending = `⟨[z ↦ 7], z⟩^a(o0, [o3]) ∘ ${creator}`;
const audience = running('o0', awaiting, '⟨o2, [5]⟩');
const loop = 'while (y) {y}';

const subscriptions: Case['fires'] = [
  [
    thread(running('o0'), subscribing('y')),
    thread(`${running('o0', '', '⟨o1, []⟩')}, ${running('o1')}`, subscribed('o0')),
  ],
  [
    thread(running('o0'), subscribing('y, y')),
    thread(`${running('o0', '', '⟨o1, []⟩')}, ${running('o1')}`, subscribed('o0, o0')),
  ],
];

const finishes = (queues: string): Case => ({
  fires: [
    [
      thread(`${audience}, ${running('o3', '', '⟨o0, [1]⟩, ⟨o2, []⟩')}`, ending),
      thread(`${done('o0', queues)}, ${running('o3', '', '⟨o2, []⟩')}`, creator, received('None')),
    ],
  ],
  refuses: [thread(`${done('o0')}, ${running('o3')}`, ending), thread(audience, ending)],
});

export const PAPER: Record<string, Case> = {
  'E-Var': { fires: [computes('y ↦ 1', 'y', '1')], refuses: [binding('', 'y')] },
  'E-Field': {
    fires: [computes('y ↦ o0', 'y.value', '3', cell(3))],
    refuses: [binding('y ↦ null', 'y.value'), binding('y ↦ o0', 'y.other', cell(3)), binding('y ↦ None', 'y.isEmpty')],
  },
  // The printed rule's other case takes a fresh name, and has a test of its own.
  'E-While': {
    fires: [[binding('y ↦ false', loop), binding('y ↦ false', 'false')]],
    refuses: [binding('y ↦ 1', loop)],
  },
  'E-Cond': {
    fires: [
      [binding('y ↦ true', 'if (y) {1} else {2}'), binding('y ↦ true', '1')],
      [binding('y ↦ false', 'if (y) {1} else {2}'), binding('y ↦ false', '2')],
    ],
    refuses: [binding('y ↦ 0', 'if (y) {1} else {2}')],
  },
  'E-Assign': {
    fires: [[binding('y ↦ o0, z ↦ 4', 'y.value = z', cell(3)), binding('y ↦ o0, z ↦ 4', 'z', cell(4))]],
    refuses: [binding('y ↦ null, z ↦ 4', 'y.value = z'), binding('y ↦ o0, z ↦ 4', 'y.value = z', running('o0'))],
  },
  'E-New': {
    fires: [[binding('y ↦ 3', 'new Cell(y)'), frame('y ↦ 3, x ↦ o0', 'x', cell(3))]],
    refuses: [binding('y ↦ 3', 'new Unknown(y)'), binding('y ↦ 3', 'new Cell(y, y)')],
  },
  'E-Method': {
    fires: [
      [
        binding('y ↦ o0, z ↦ 4', 'y.pick(z)', cell(3)),
        thread(cell(3), '⟨[n ↦ 4, this ↦ o0], n⟩^s ∘ ⟨[y ↦ o0, z ↦ 4], x⟩^s_x'),
      ],
    ],
    refuses: [
      binding('y ↦ null', 'y.pick(y)'),
      binding('y ↦ o0', 'y.other()', cell(3)),
      binding('y ↦ o0', 'y.pick()', cell(3)),
    ],
  },
  'E-Return': { fires: [[thread('', '⟨[n ↦ 4], n⟩^s ∘ ⟨[], x⟩^s_x'), frame('x ↦ 4', 'x')]] },
  'E-Frame': {
    fires: [[thread('', `⟨[y ↦ 1], let x = y in x⟩^s ∘ ${creator}`), thread('', `⟨[y ↦ 1, x ↦ 1], x⟩^s ∘ ${creator}`)]],
    refuses: [frame('y ↦ 1', 'y')],
  },
  'E-RAsync': {
    fires: subscriptions,
    refuses: [thread(done('o0'), subscribing('y')), thread(cell(3), subscribing('y'))],
  },
  'E-Yield': {
    fires: [
      [
        thread(audience, producer('yield(z)')),
        thread(running('o0', '', '⟨o2, [7, 5]⟩'), producer('z'), received('Some(7)')),
      ],
    ],
    refuses: [thread(done('o0'), producer('yield(z)'))],
  },
  'E-RAsync-Return': finishes('⟨o2, [5]⟩'),
  'E-Await1': {
    fires: [[thread(running('o0', '', '⟨o1, []⟩, ⟨o2, [5]⟩'), `${awaiting} ∘ ${creator}`), thread(audience, creator)]],
    refuses: [running('o0', '', '⟨o1, [5]⟩'), running('o0', '', '⟨o2, []⟩'), done('o0', '⟨o1, []⟩')].map((heap) =>
      thread(heap, awaiting),
    ),
  },
  'E-Await2': {
    fires: [
      [
        thread(running('o0', '', '⟨o1, [6, 5]⟩'), awaiting),
        thread(running('o0', '', '⟨o1, [6]⟩'), received('Some(5)')),
      ],
    ],
    refuses: [running('o0', '', '⟨o1, []⟩'), running('o0', '', '⟨o2, [5]⟩'), done('o0', '⟨o1, [5]⟩')].map((heap) =>
      thread(heap, awaiting),
    ),
  },
  'E-Await3': {
    fires: [[thread(done('o0', '⟨o1, [6, 5]⟩'), awaiting), thread(done('o0', '⟨o1, [6]⟩'), received('Some(5)'))]],
    refuses: [done('o0', '⟨o1, []⟩'), done('o0', '⟨o2, [5]⟩'), running('o0', '', '⟨o1, [5]⟩')].map((heap) =>
      thread(heap, awaiting),
    ),
  },
  'E-Exit': { fires: [[`{}, {ε, ${creator} ∘ ε}`, thread('', creator)]] },
  'E-Schedule': {
    fires: [[thread('', '⟨[y ↦ 1], let x = y in x⟩^s', creator), thread('', '⟨[y ↦ 1, x ↦ 1], x⟩^s', creator)]],
    refuses: [frame('y ↦ 1', 'y')],
  },
};

const operation = (left: string, operator: string, right: string, value: string) =>
  computes(`y ↦ ${left}, z ↦ ${right}`, `y ${operator} z`, value);
const member = (container: string, name: string, value: string) => computes(`y ↦ ${container}`, `y.${name}`, value);

export const RAY: Record<string, Case> = {
  ...PAPER,
  'E-Const': { fires: ['1', 'true', 'null'].map((literal) => computes('', literal, literal)) },
  'E-Let': { fires: [[binding('', 'let y = 1 in y'), frame('', 'let y = 1 in let x = y in x')]] },
  'E-Tail': {
    fires: [[frame('', '1'), frame('', 'let r = 1 in r')]],
    refuses: [frame('y ↦ 1', 'y'), binding('', '1')],
  },
  'E-While': {
    ...PAPER['E-While'],
    fires: [
      ...PAPER['E-While'].fires,
      [binding('y ↦ true', loop), frame('y ↦ true', `let "_" = y in let x = ${loop} in x`)],
    ],
  },
  'E-Var': {
    ...PAPER['E-Var'],
    fires: [...PAPER['E-Var'].fires, [frame('y ↦ 1', 'let "_" = y in y'), frame('y ↦ 1', 'y')]],
  },
  'E-RAsync': {
    fires: [
      ...subscriptions,
      [thread(done('o0'), subscribing('y')), thread(`${done('o0', '⟨o1, []⟩')}, ${running('o1')}`, subscribed('o0'))],
    ],
    refuses: [thread(cell(3), subscribing('y')), binding('y ↦ null', 'rasync[Int](y) {y}')],
  },
  'E-Yield': {
    fires: [
      [
        thread(audience, producer('let x = yield(z) in x')),
        thread(running('o0', '', '⟨o1, []⟩, ⟨o2, [7, 5]⟩'), producer('x', 'z ↦ 7, x ↦ 7'), received('Some(7)')),
      ],
    ],
    refuses: [thread(done('o0'), producer('let x = yield(z) in x'))],
  },
  'E-RAsync-Return': finishes('⟨o1, []⟩, ⟨o2, [5]⟩'),
  'E-Await4': {
    fires: [[thread(done('o0', '⟨o1, []⟩'), awaiting), thread(done('o0', '⟨o1, []⟩'), received('None'))]],
    refuses: [done('o0', '⟨o1, [5]⟩'), done('o0', '⟨o2, []⟩'), running('o0', '', '⟨o1, []⟩')].map((heap) =>
      thread(heap, awaiting),
    ),
  },
  'E-Prim': {
    fires: [
      operation('2147483647', '+', '1', '-2147483648'),
      operation('2', '-', '5', '-3'),
      operation('6', '*', '7', '42'),
      operation('-7', '/', '2', '-3'),
      operation('-7', '%', '2', '-1'),
      ...Object.entries({ '<': 'tff', '≤': 'ttf', '>': 'fft', '≥': 'ftt', '==': 'ftf', '≠': 'tft' }).flatMap(
        ([operator, answers]) =>
          [...answers].map((answer, left) => operation(String(left), operator, '1', String(answer === 't'))),
      ),
      operation('List(Some(1))', '==', 'List(Some(1))', 'true'),
      operation('1', '::', 'List(2)', 'List(1, 2)'),
    ],
    refuses: [binding('y ↦ 1, z ↦ 0', 'y / z'), binding('y ↦ 1, z ↦ 0', 'y % z'), binding('y ↦ 1, z ↦ true', 'y + z')],
  },
  'E-Unary': {
    fires: [
      computes('y ↦ true', '!(y)', 'false'),
      computes('y ↦ false', '!(y)', 'true'),
      computes('y ↦ 3', '-(y)', '-3'),
      computes('y ↦ 3', 'Some(y)', 'Some(3)'),
    ],
    refuses: [binding('y ↦ 3', '!(y)')],
  },
  'E-None': { fires: [computes('', 'None', 'None')] },
  'E-Nil': { fires: [computes('', 'Nil', 'List()')] },
  'E-Select': {
    fires: [
      member('Some(1)', 'get', '1'),
      member('List(1, 2)', 'head', '1'),
      member('List(1, 2)', 'tail', 'List(2)'),
      member('List(1, 2)', 'size', '2'),
      ...['None', 'List()'].flatMap((empty) => [member(empty, 'isEmpty', 'true'), member(empty, 'nonEmpty', 'false')]),
      ...['Some(1)', 'List(1)'].flatMap((full) => [member(full, 'isEmpty', 'false'), member(full, 'nonEmpty', 'true')]),
    ],
    refuses: [binding('y ↦ None', 'y.get'), binding('y ↦ List()', 'y.head'), binding('y ↦ o0', 'y.value', cell(3))],
  },
  'E-Set': {
    fires: [[binding('y ↦ 1, z ↦ 2', 'y = z'), frame('y ↦ 2, z ↦ 2, x ↦ 2', 'x')]],
    refuses: [binding('y ↦ 1', 'y = z')],
  },
};
