import escape from 'lodash/escape.js';
import { COLUMNS } from './columns.js';
import type { Comparison, Measurements } from './comparison.js';
import { colourOf, metricPlot, timelinePlots } from './plots.js';
import { byProgram, describeRuns } from './text.js';

const STYLE = `
:root { color-scheme: light dark; --paper: #fff; --ink: #1d2330; --faint: #5b6475; --line: #dde1e8;
  --series-0: #3b6fd4; --series-1: #d97a1a; --series-2: #1f9474; --series-3: #a052c7;
  --series-4: #cf4660; --series-5: #7a8330; }
@media (prefers-color-scheme: dark) { :root { --paper: #14171d; --ink: #e4e7ee; --faint: #9aa3b5; --line: #2e3440;
  --series-0: #6b9bf5; --series-1: #eda04d; --series-2: #43bf9c; --series-3: #c184e3;
  --series-4: #ea788e; --series-5: #b1ba5c; } }
body { max-width: 1060px; margin: 2.5rem auto; padding: 0 1.5rem; background: var(--paper); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; }
h1 { margin: 0; font-size: 1.7rem; }
h2 { margin: 2.5rem 0 .8rem; font-size: 1.25rem; overflow-wrap: anywhere; }
h3 { margin: 2rem 0 0; font-size: 1.05rem; }
p, dd, small { margin: 0; color: var(--faint); }
.wide { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: .4rem .6rem; border-bottom: 1px solid var(--line); text-align: right; white-space: nowrap; }
th:first-child { padding-left: 0; text-align: left; }
thead th { color: var(--faint); font-weight: 500; }
.key { display: inline-block; width: .7em; height: .7em; margin-right: .5em; border-radius: 2px; }
.metrics { display: grid; grid-template-columns: repeat(auto-fill, minmax(300px, 1fr));
  gap: .4rem 1.2rem; margin-top: 1rem; }
figure { margin: 1rem 0 0; }
figcaption { margin-bottom: .2rem; font-size: 14px; font-weight: 600; }
small { font-size: 13px; font-weight: 400; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .3rem 1.5rem; font-size: 14px; }
dt { font-weight: 600; }`;

function keyed({ scheduler }: Measurements, index: number): string {
  return `<span class="key" style="background: ${colourOf(index)}"></span>${escape(scheduler)}`;
}

function table(results: readonly Measurements[]): string {
  const headings = COLUMNS.map(({ heading, meaning }) => `<th scope="col" title="${meaning}">${heading}</th>`);
  const rows = results.map((result, index) => {
    const cells = COLUMNS.map(({ text }) => `<td>${escape(text(result))}</td>`);
    return `<tr><th scope="row">${keyed(result, index)}</th>${cells.join('')}</tr>`;
  });
  return `<div class="wide"><table><thead><tr><th scope="col">scheduler</th>${headings.join('')}</tr></thead>
<tbody>${rows.join('\n')}</tbody></table></div>`;
}

const figure = (caption: string, plot: string): string => `<figure><figcaption>${caption}</figcaption>${plot}</figure>`;

function section(program: string, results: readonly Measurements[], seed: number): string {
  const metrics = COLUMNS.map((column) => {
    const plot = metricPlot(column, results);
    return plot === undefined ? '' : figure(column.heading, plot);
  });
  const timelines = timelinePlots(results).map((plot, index) => figure(keyed(results[index], index), plot));
  return `<section><h2>${escape(program)}</h2>
${table(results)}
<div class="metrics">${metrics.join('\n')}</div>
<h3>Which thread ran when</h3>
<p>The run with seed ${seed}, step by step. A paler stretch is one that the thread shared with others.</p>
${timelines.join('\n')}</section>`;
}

/** One page that needs no script and no other file. */
export function comparisonReport(comparison: Comparison): string {
  const sections = byProgram(comparison).map(([program, results]) => section(program, results, comparison.seeds[0]));
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Schedulers compared</title><style>${STYLE}</style></head>
<body><h1>Schedulers compared</h1><p>${escape(describeRuns(comparison))}</p>
${sections.join('\n')}
<h2>What is measured</h2>
<dl>${COLUMNS.map(({ heading, meaning }) => `<dt>${heading}</dt><dd>${meaning}</dd>`).join('\n')}</dl>
</body></html>
`;
}
