import { latexProse, latexText } from './escape.js';

/** Ems of a line of the documents written here: A4 with margins of 2 cm, at 10 points. */
export const PAGE_WIDTH = 47;

/**
 * Line breaks come from estimated widths, and a paper's column may be narrower than ours,
 * so `\RaylabFit` scales down whatever would still stick out.
 */
export const SUPPORT = String.raw`\expandafter\ifx\csname RaylabBox\endcsname\relax \newsavebox{\RaylabBox}\fi
\providecommand{\RaylabFit}[1]{%
  \sbox{\RaylabBox}{$\displaystyle #1$}%
  \ifdim\wd\RaylabBox>\linewidth \sbox{\RaylabBox}{\resizebox{0.99\linewidth}{!}{\usebox{\RaylabBox}}}\fi
  \ifdim\dimexpr\ht\RaylabBox+\dp\RaylabBox\relax>0.85\textheight
    \sbox{\RaylabBox}{\resizebox*{!}{0.85\textheight}{\usebox{\RaylabBox}}}\fi
  \usebox{\RaylabBox}}
\providecommand{\RaylabDisplay}[1]{\par\nopagebreak\medskip{\centering\noindent\RaylabFit{#1}\par}\medskip}`;

export interface Page {
  readonly title: string;
  readonly packages: readonly string[];
  readonly preamble?: string;
  readonly landscape?: boolean;
}

export function latexDocument(
  { title, packages, preamble = SUPPORT, landscape = false }: Page,
  body: readonly string[],
): string {
  return String.raw`% Written by raylab. Compile with pdflatex.
\documentclass[10pt]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern}
\usepackage[a4paper,margin=2cm${landscape ? ',landscape' : ''}]{geometry}
\usepackage{${['amsmath', 'amssymb', 'graphicx', 'xcolor', ...packages].join(',')}}
${preamble}
\setlength{\parindent}{0pt}
\setcounter{secnumdepth}{0}
\begin{document}
\raggedright
{\LARGE\bfseries ${latexProse(title)}\par}
\bigskip

${body.filter((block) => block !== '').join('\n\n')}

\end{document}
`;
}

/** A heading and its description, kept on the page of what follows. */
export function latexHeading(name: string, description: string): string {
  const words = [name, latexProse(description)].filter((part) => part !== '').join('\\quad ');
  return `\\par\\addpenalty{-100}\\addvspace{\\medskipamount}{\\interlinepenalty=10000 ${words}\\par}\\nopagebreak`;
}

export function latexNote(text: string): string {
  return text === '' ? '' : `\\nopagebreak{\\footnotesize\\textcolor{black!65}{${latexProse(text)}}\\par}\\nopagebreak`;
}

/** mathpartir: `\\` separates premises and may break there, and `\\\\` must. */
export function inferrule(name: string, rows: readonly (readonly string[])[], conclusion: string): string {
  const premises = rows.map((row) => row.map((premise) => `{${premise}}`).join(' \\\\ ')).join(' \\\\\\\\\n    ');
  return `\\inferrule*[right={(${latexText(name)})}]\n  {${premises || ' '}}\n  {{${conclusion}}}`;
}
