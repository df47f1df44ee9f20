import { htmlText } from './escape.js';
import type { OutputFile } from './reference.js';

/** Where the page looks for KaTeX's style sheet, which in turn looks for `katex/fonts/`. */
const KATEX_STYLE_PATH = 'katex/katex.min.css';

const STYLE = `:root {
  color-scheme: light dark;
  --text: #1d2127; --quiet: #5a6370; --page: #fff; --panel: #f5f6f8; --line: #dde1e6; --link: #1d55c0;
  --added: #116329; --added-row: #ebfaef; --added-word: #b3ecc1;
  --removed: #a4161a; --removed-row: #fef0ef; --removed-word: #fcc9c6;
}
@media (prefers-color-scheme: dark) {
  :root {
    --text: #e2e6ec; --quiet: #9aa4b2; --page: #14171c; --panel: #1c2027; --line: #303742; --link: #85b1ff;
    --added: #8ae6a0; --added-row: #15261c; --added-word: #1e4d2d;
    --removed: #ffa8a0; --removed-row: #2b1a1c; --removed-word: #632629;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; display: flex; color: var(--text); background: var(--page); font: 16px/1.5 system-ui, sans-serif; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
:focus-visible { outline: 2px solid var(--link); outline-offset: 1px; }
nav {
  position: sticky; top: 0; flex: 0 0 15rem; min-width: 0; height: 100vh; overflow-y: auto; padding: 0 1rem 2rem;
  background: var(--panel); border-right: 1px solid var(--line); font-size: 0.875rem;
}
nav search { display: block; position: sticky; top: 0; padding: 1rem 0 0.25rem; background: var(--panel); }
nav input {
  width: 100%; padding: 0.4rem 0.6rem; font: inherit; color: inherit;
  background: var(--page); border: 1px solid var(--line); border-radius: 6px;
}
nav output { display: block; min-height: 1.5em; color: var(--quiet); }
nav a { display: inline-block; margin-right: 0.5rem; color: var(--quiet); overflow-wrap: anywhere; }
nav a.section { display: block; margin-top: 0.7rem; color: var(--text); font-weight: 600; }
main { flex: 1; min-width: 0; max-width: 60rem; margin: 0 auto; padding: 1rem 2rem 50vh; overflow-wrap: anywhere; }
main.wide { max-width: 90rem; }
h1 { font-size: 1.9rem; line-height: 1.2; }
h2 { margin: 3rem 0 0.25rem; font-size: 1.4rem; }
h3 { margin: 0; font-size: 1.1rem; }
h2 a, h3 a { color: inherit; }
h3 a.rule { font-family: KaTeX_Main, serif; font-variant: small-caps; font-size: 1.25rem; }
h3 small { margin-left: 0.5rem; color: var(--quiet); font-size: 0.8rem; font-weight: 400; }
p { margin: 0.25rem 0; }
article { margin-top: 1rem; padding: 0.75rem 1rem; border: 1px solid var(--line); border-radius: 8px; scroll-margin: 1rem; }
article:target { border-color: var(--link); box-shadow: 0 0 0 1px var(--link); }
dl { display: grid; grid-template-columns: fit-content(14rem) 1fr; gap: 0.25rem 1rem; font-size: 0.9rem; }
dt { font-weight: 600; }
dd { margin: 0; color: var(--quiet); }
.katex { font-size: 1.1em; }
.formula { padding: 0.6rem 0.1rem; overflow: auto hidden; white-space: nowrap; position: relative; }
.formula.rule, .formula.example { text-align: center; }
.formula.judgment { display: inline-block; max-width: 100%; padding: 0.3rem 0.8rem; border: 1px solid var(--quiet); }
.note { margin-top: 0.5rem; padding: 0.4rem 0.75rem; border-radius: 6px; background: var(--panel); font-size: 0.9rem; }
.note p, summary, .reason { color: var(--quiet); }
.note pre { overflow-x: auto; }
.note b { color: var(--text); font-weight: 600; }
.reason { font-size: 0.9rem; }
summary { cursor: pointer; }
table { width: 100%; margin-top: 0.5rem; border-collapse: collapse; table-layout: fixed; }
th { padding: 0 1.5rem; color: var(--quiet); font-size: 0.8rem; font-weight: 600; text-align: left; }
td { position: relative; padding: 0 0.25rem 0 1.5rem; }
td + td, th + th { border-left: 1px solid var(--line); }
td .formula { padding: 0.3rem 0.1rem; font-size: 0.92em; }
tr.conclusion .formula { border-top: 1px solid var(--text); }
td.added { background: var(--added-row); }
td.removed { background: var(--removed-row); }
td.added::before, td.removed::before { position: absolute; left: 0.45rem; top: calc(50% - 0.75em); }
td.added::before { content: "+"; color: var(--added); }
td.removed::before { content: "−"; color: var(--removed); }
.katex .added { color: var(--added); background: var(--added-word); }
.katex .removed { color: var(--removed); background: var(--removed-word); }
@media (max-width: 50rem) {
  body { display: block; }
  nav { position: static; height: auto; max-height: 40vh; border-right: 0; }
  main { padding: 1rem; }
}
@media print { nav { display: none; } article { break-inside: avoid; } }
`;

const SEARCH = `const input = document.querySelector('nav input');
const links = new Map([...document.querySelectorAll('nav a')].map((link) => [link.hash.slice(1), link]));

function show(element, isShown) {
  element.hidden = links.get(element.id).hidden = !isShown;
  return isShown;
}

function filter() {
  const words = input.value.toLowerCase().split(/\\s+/).filter(Boolean);
  let found = 0;
  for (const section of document.querySelectorAll('section')) {
    const matches = [...section.querySelectorAll('article')].filter((article) =>
      show(article, words.every((word) => article.dataset.search.includes(word))));
    show(section, words.length === 0 || matches.length > 0);
    found += matches.length;
  }
  document.querySelector('header').hidden = words.length > 0;
  document.querySelector('nav output').textContent = words.length === 0 ? '' : found + ' found';
}

input.addEventListener('input', () => {
  filter();
  scrollTo(0, 0);
});
document.addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === input) return;
  event.preventDefault();
  input.focus();
});
filter();
`;

/** `name` and `search` are text; `html` is markup. */
export interface Card {
  readonly anchor: string;
  readonly kind: string;
  readonly name: string;
  readonly tag: string;
  readonly search: string;
  readonly html: string;
}

export interface CardGroup {
  readonly anchor: string;
  readonly title: string;
  readonly html: string;
  readonly cards: readonly Card[];
}

export interface HtmlPage {
  readonly path: string;
  readonly title: string;
  readonly html: string;
  readonly groups: readonly CardGroup[];
  readonly wide?: boolean;
}

function link(anchor: string, text: string, kind = ''): string {
  return `<a href="#${anchor}"${kind === '' ? '' : ` class="${kind}"`}>${htmlText(text)}</a>`;
}

function article({ anchor, kind, name, tag, search, html }: Card): string {
  return `<article id="${anchor}" data-search="${htmlText(`${name} ${search}`.toLowerCase())}">
<h3>${link(anchor, name, kind)} <small>${htmlText(tag)}</small></h3>
${html}
</article>`;
}

/** The page, with its style sheet and script. */
export function htmlSite({ path, title, html, groups, wide = false }: HtmlPage): OutputFile[] {
  const links = groups.flatMap((group) => [
    link(group.anchor, group.title, 'section'),
    ...group.cards.map(({ anchor, name }) => link(anchor, name)),
  ]);
  const sections = groups.map((group) =>
    [
      `<section id="${group.anchor}">`,
      `<h2>${link(group.anchor, group.title)}</h2>`,
      group.html,
      ...group.cards.map(article),
      '</section>',
    ].join('\n'),
  );
  const content = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${htmlText(title)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${KATEX_STYLE_PATH}">
<link rel="stylesheet" href="rules.css">
<script src="search.js" defer></script>
</head>
<body>
<nav aria-label="Definitions">
<search><input type="search" aria-label="Search" placeholder="Search (press /)"><output></output></search>
${links.join('\n')}
</nav>
<main${wide ? ' class="wide"' : ''}>
<header>
<h1>${htmlText(title)}</h1>
${html}
</header>
${sections.join('\n')}
</main>
</body>
</html>
`;
  return [
    { path, content },
    { path: 'rules.css', content: STYLE },
    { path: 'search.js', content: SEARCH },
  ];
}
