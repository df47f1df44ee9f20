import type { Diagnostic } from '../../engine/diagnostic.js';
import type { Span } from '../../spec/rule.generated.js';
import { type Child, fill, h, reveal } from './dom.js';
import { problemView } from './problem.js';

/** A longer text is edited without line numbers or marks, which would slow the typing. */
const MOST_LINES_DRAWN = 2000;

interface Mark {
  readonly at: Span;
  readonly kind: 'fault' | 'place' | 'stuck';
}

function lineView(text: string, mark: Mark | undefined): Child {
  if (mark === undefined) {
    const comment = text.indexOf('//');
    return h('div', {}, comment < 0 ? text : [text.slice(0, comment), h('span.comment', {}, text.slice(comment))]);
  }
  const from = Math.min(mark.at.column - 1, text.length);
  const to = from + Math.max(1, mark.at.length ?? 1);
  return h(`div.${mark.kind}`, {}, text.slice(0, from), h('mark', {}, text.slice(from, to) || ' '), text.slice(to));
}

/** A plain text area, drawn over a copy of its text that carries the line numbers and the marks. */
export class Editor {
  private readonly area: HTMLTextAreaElement;
  private readonly lines = h('div.lines', { 'aria-hidden': 'true' });
  private readonly scroller: HTMLElement;
  private readonly problem: HTMLElement;
  private mark: Mark | undefined = undefined;

  constructor(
    container: HTMLElement,
    { label, placeholder }: { readonly label: string; readonly placeholder: string },
    private readonly onEdit: (text: string) => void,
  ) {
    this.problem = h('div.problems', { id: `${container.id}-problem`, role: 'alert' });
    const plain = { spellcheck: 'false', autocapitalize: 'off', autocomplete: 'off' };
    this.area = h('textarea', {
      ...plain,
      placeholder,
      'aria-label': label,
      'aria-describedby': this.problem.id,
    }) as HTMLTextAreaElement;
    this.scroller = h('div.scroller', {}, h('div.sheet', {}, this.lines, this.area));
    container.append(this.scroller, this.problem);
    this.area.addEventListener('input', () => this.edited());
    this.area.addEventListener('keydown', (event) => this.keepIndent(event));
  }

  get text(): string {
    return this.area.value;
  }

  set text(text: string) {
    if (text === this.area.value) return;
    this.area.value = text;
    this.draw(undefined);
    this.scroller.scrollTop = 0;
  }

  /** Adds a paragraph at the end, in a way that can be undone, and puts the caret in it. */
  append(paragraph: string): void {
    const { length } = this.text;
    const gap = length === 0 ? '' : this.text.endsWith('\n') ? '\n' : '\n\n';
    this.select(length);
    this.insert(`${gap}${paragraph}\n`);
    this.select(length + gap.length);
    this.scroller.scrollTop = this.scroller.scrollHeight;
  }

  /** Replaces all of it, in a way that can be undone. */
  replace(text: string): void {
    this.select(0, this.text.length);
    this.insert(text);
    this.select(0);
  }

  select(from: number, to = from): void {
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(from, to);
    reveal(this.scroller, this.lines.children.item(this.text.slice(0, from).split('\n').length - 1));
  }

  /** `isHere` says whether the problem's place is in this text. */
  showProblem(problem: Diagnostic | undefined, isHere = false): void {
    const at = isHere ? problem?.at : undefined;
    const goTo = at && ((): void => this.goTo(at));
    this.area.setAttribute('aria-invalid', String(problem !== undefined));
    fill(this.problem, problem && problemView(problem, goTo));
    this.draw(at && { at, kind: 'fault' });
  }

  showPlace(at: Span | undefined, kind: Mark['kind']): void {
    const mark = at && { at, kind };
    if (JSON.stringify(mark) === JSON.stringify(this.mark)) return;
    this.draw(mark);
    if (document.activeElement !== this.area) reveal(this.scroller, this.lines.querySelector('mark'));
  }

  private goTo({ line, column, length = 0 }: Span): void {
    const from = this.text.split('\n', line - 1).reduce((offset, text) => offset + text.length + 1, column - 1);
    this.select(from, from + length);
  }

  private insert(text: string): void {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing else keeps the browser's undo history
    if (document.execCommand('insertText', false, text)) return;
    this.area.setRangeText(text);
    this.edited();
  }

  private keepIndent(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || event.ctrlKey || event.metaKey || event.isComposing) return;
    const before = this.text.slice(0, this.area.selectionStart);
    const indent = /^[ \t]+/.exec(before.slice(before.lastIndexOf('\n') + 1))?.[0];
    if (indent === undefined) return;
    event.preventDefault();
    this.insert(`\n${indent}`);
  }

  private edited(): void {
    this.draw(undefined);
    // The area scrolls itself to the caret before it has grown with the lines beneath.
    this.area.scrollTop = 0;
    this.onEdit(this.text);
  }

  private draw(mark: Mark | undefined): void {
    this.mark = mark;
    const lines = this.text.split('\n');
    if (lines.length > MOST_LINES_DRAWN) fill(this.lines, h('p', {}, `${this.text}\n`));
    else
      fill(
        this.lines,
        lines.map((text, i) => lineView(text, mark?.at.line === i + 1 ? mark : undefined)),
      );
  }
}
