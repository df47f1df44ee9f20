import type { Outcome } from '../run/outcome.js';
import { stringify } from '../stringify.js';
import type { GraphEdge, GraphState, StateGraph } from './graph.js';

/** Told apart also by those who do not see red or green well. */
const THREAD_COLOURS = ['#0072b2', '#d55e00', '#009e73', '#aa4499', '#997700', '#332288', '#666666'];
const CIRCLE = 'shape=circle, fixedsize=true, width=0.32, style=filled, fillcolor="#f2f2f2", color="#777777"';
const BOX = 'shape=box, style="filled,rounded", fixedsize=false, margin="0.15,0.08", fontsize=11';
const ENDS_WELL = 'fillcolor="#dff3e3", color="#1b7f3b"';
const ENDS_BADLY = 'fillcolor="#fde2e0", color="#b3261e"';
/** Keeps a label clear of its arrow. A viewer would drop plain spaces. */
const PADDING = '\u00a0\u00a0';
const [LINE_LENGTH, TOOLTIP_LENGTH, LABEL_LINES] = [48, 1500, 10];

/** Graphviz reads backslash escapes and HTML entities in a label, and XML has no control characters. */
function quoted(lines: readonly string[], length: number = LINE_LENGTH): string {
  const shown = lines.length > LABEL_LINES ? [...lines.slice(0, LABEL_LINES - 1), '…'] : lines;
  const escaped = shown.map((line) => {
    const characters = [...line.replace(/\p{Cc}/gu, ' ')];
    const cut = characters.length > length ? [...characters.slice(0, length - 1), '…'] : characters;
    return cut.join('').replaceAll('&', '&amp;').replace(/["\\]/g, '\\$&');
  });
  return `"${escaped.join('\\n')}"`;
}

function describe({ status, errors, result, events }: Outcome): string[] {
  return [
    errors === undefined ? status : `${status} (${errors.join(', ')})`,
    ...Object.entries(events).map(([name, values]) => `${name}: ${values.map((value) => stringify(value)).join(', ')}`),
    ...(result === undefined ? [] : [`result: ${stringify(result)}`]),
  ];
}

function looks({ outcome, isExpanded }: GraphState, index: number): string {
  if (outcome !== undefined) {
    const colours = outcome.status === 'done' ? ENDS_WELL : ENDS_BADLY;
    return `label=${quoted(describe(outcome))}, ${BOX}, ${colours}`;
  }
  if (index === 0) return 'label="0", fillcolor="#333333", fontcolor=white';
  return `label="${index}"${isExpanded ? '' : ', style=dashed'}`;
}

export function dotOf({ states, edges }: StateGraph): string {
  const threads = [...new Set(edges.map(({ thread }) => thread))];
  const arrow = ({ from, to, thread, rule, events }: GraphEdge): string => {
    const colour = THREAD_COLOURS[threads.indexOf(thread) % THREAD_COLOURS.length];
    const lines = [...(thread === undefined ? [] : [thread]), rule ?? 'local steps', ...events];
    const weight = events.length > 0 ? ', penwidth=2' : '';
    const label = quoted(lines.map((line) => PADDING + line + PADDING));
    return `  ${from} -> ${to} [label=${label}, color="${colour}", fontcolor="${colour}"${weight}];`;
  };
  return [
    'digraph states {',
    '  graph [ranksep=0.25, nodesep=0.3, pad=0.2];',
    `  node [${CIRCLE}, fontname=Helvetica, fontsize=9];`,
    '  edge [arrowsize=0.6, fontname=Helvetica, fontsize=9];',
    ...states.map(
      (state, i) => `  ${i} [${looks(state, i)}, tooltip=${quoted([state.configuration], TOOLTIP_LENGTH)}];`,
    ),
    ...edges.map(arrow),
    '}\n',
  ].join('\n');
}

export async function svgOf(dot: string): Promise<string> {
  const { instance } = await import('@viz-js/viz');
  return (await instance()).renderString(dot, { format: 'svg' });
}
