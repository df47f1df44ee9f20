import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { type Column, compact } from './columns.js';
import type { Measurements } from './comparison.js';

const COLOURS = 6;
const ROW_HEIGHT = 24;
const LONGEST_LABEL = 18;

/** The report's style sheet defines these for light and for dark. */
export const colourOf = (scheduler: number): string => `var(--series-${scheduler % COLOURS})`;

function shortened(label: string): string {
  return label.length > LONGEST_LABEL ? `…${label.slice(1 - LONGEST_LABEL)}` : label;
}

/** One row for each label. Rows are numbered, so that equal labels stay apart. */
function svg(labels: readonly string[], options: Plot.PlotOptions): string {
  const { document } = parseHTML('<html></html>');
  return Plot.plot({
    document,
    className: 'plot',
    height: labels.length * ROW_HEIGHT + 30,
    marginTop: 4,
    marginBottom: 26,
    marginRight: 24,
    style: { fontSize: '12px', fontFamily: 'inherit' },
    y: {
      type: 'band',
      domain: labels.map((_, row) => row),
      tickFormat: (row: number) => shortened(labels[row]),
      tickSize: 0,
      label: null,
      padding: 0.22,
    },
    ...options,
  }).outerHTML;
}

function marginFor(labels: readonly string[]): number {
  return 16 + 7 * Math.max(...labels.map((label) => shortened(label).length));
}

/** A bar for each scheduler, or nothing if there is nothing to see. */
export function metricPlot(column: Column, results: readonly Measurements[]): string | undefined {
  const bars = results.flatMap((result, row) => {
    const bar = column.plotted?.(result);
    const [low, high] = bar?.range ?? [];
    if (bar === undefined) return [];
    return [{ row, value: bar.value, low, high, fill: colourOf(row), text: column.text(result) }];
  });
  if (bars.every(({ value, high }) => (high ?? value) === 0)) return undefined;
  const labels = results.map(({ scheduler }) => scheduler);
  const most = Math.max(1, ...bars.map(({ value, high }) => high ?? value));
  const ranged = bars.filter(({ high }) => high !== undefined);
  return svg(labels, {
    ariaLabel: `${column.heading} by scheduler`,
    width: 340,
    marginLeft: marginFor(labels),
    x: { domain: [0, most], nice: true, ticks: 4, tickFormat: compact, label: null, grid: true },
    marks: [
      Plot.barX(bars, { x: 'value', y: 'row', fill: 'fill', title: 'text' }),
      Plot.ruleY(ranged, { x1: 'low', x2: 'high', y: 'row', strokeWidth: 1.5 }),
      Plot.tickX(ranged, { x: 'high', y: 'row', strokeWidth: 1.5, inset: 4 }),
      Plot.ruleX([0]),
    ],
  });
}

/** The timelines of one program share their lanes and their axis, so that they can be read against each other. */
export function timelinePlots(results: readonly Measurements[]): string[] {
  const labels = [...new Set(results.flatMap(({ timeline }) => timeline.lanes.map(({ name }) => name)))];
  const longest = Math.max(1, ...results.map(({ timeline }) => timeline.steps));
  return results.map(({ scheduler, timeline: { steps, sliceSteps, lanes } }, index) => {
    const spans: { row: number; from: number; to: number; share: number }[] = [];
    for (const lane of lanes) {
      const row = labels.indexOf(lane.name);
      lane.steps.forEach((taken, slice) => {
        const from = slice * sliceSteps;
        const to = Math.min(steps, from + sliceSteps);
        const share = taken / (to - from);
        const last = spans.at(-1);
        if (last?.row === row && last.to === from && last.share === share) last.to = to;
        else if (taken > 0) spans.push({ row, from, to, share });
      });
    }
    const fill = colourOf(index);
    const fillOpacity = ({ share }: { share: number }): number => Math.round(20 + 80 * share) / 100;
    return svg(labels, {
      ariaLabel: `which thread ran when under ${scheduler}`,
      width: 1060,
      marginLeft: marginFor(labels),
      x: { domain: [0, longest], tickFormat: ',d', ticks: Math.min(10, longest), label: null },
      opacity: { domain: [0, 1] },
      marks: [
        Plot.gridY({ strokeOpacity: 0.12 }),
        Plot.barX(spans, { x1: 'from', x2: 'to', y: 'row', fill, fillOpacity, shapeRendering: 'crispEdges' }),
      ],
    });
  });
}
