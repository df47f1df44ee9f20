import { MOST_STEPS, type View } from '../protocol.js';
import { byId, enable, fill, h, onPress } from './dom.js';
import type { Runner } from './runner.js';

export interface Commands {
  /** Loads any edit that is still waiting or, with `orLost`, a run that was lost. */
  flush(orLost?: boolean): void;
  explore(): void;
}

/** Work that is over this soon is not worth a flicker of the Run button. */
const SLOW_MS = 1500;

function detailOf({ status, errors, result }: View): string {
  if (status === 'limit') return `the page stops after ${MOST_STEPS.toLocaleString('en')} steps`;
  return [...errors, ...(result === undefined || status === 'paused' ? [] : [`result ${result}`])].join(', ');
}

/** The bar that moves through the run, and its keys. */
export class Transport {
  private readonly position = byId('position', HTMLInputElement);
  private isSlow = false;
  private slowTimer: number | undefined = undefined;

  constructor(
    private readonly runner: Runner,
    private readonly commands: Commands,
  ) {
    const after = (act: () => void) => (): void => {
      commands.flush(true);
      act();
    };
    onPress(
      byId('reset'),
      after(() => runner.reset()),
    );
    onPress(
      byId('back'),
      after(() => runner.move(-1)),
    );
    onPress(
      byId('step'),
      after(() => runner.move(1)),
    );
    onPress(
      byId('explore'),
      after(() => commands.explore()),
    );
    onPress(byId('run'), () => (this.canStop ? runner.stop() : this.run()));
    this.position.addEventListener('input', () => runner.jump(this.position.valueAsNumber));
    document.addEventListener('keydown', (event) => this.onKey(event));
  }

  private get canStop(): boolean {
    return this.isSlow || this.runner.activity === 'running' || this.runner.activity === 'exploring';
  }

  /** `trouble` is what to say if there is no run. `isEdited` means that another is about to be loaded. */
  show(trouble: string, isEdited: boolean): void {
    const { view, activity } = this.runner;
    this.watch(activity !== undefined, () => this.show(trouble, isEdited));
    const isFresh = isEdited || activity === 'loading';
    enable(byId('back'), view !== undefined && view.step > 0);
    enable(byId('step'), isFresh || view?.status === 'paused');
    enable(byId('explore'), isFresh || view !== undefined);
    (byId('run').firstChild as Text).data = this.canStop ? 'Stop' : 'Run';
    const main = document.querySelector('main') as HTMLElement;
    main.setAttribute('aria-busy', String(isEdited || activity !== undefined));
    main.classList.toggle('stale', view === undefined && (activity === undefined || this.isSlow));

    if (view !== undefined) {
      this.position.max = String(view.furthest);
      // While it is dragged, the slider is ahead of the run.
      if (activity !== 'stepping') this.position.value = String(view.step);
      const total = view.furthest > view.step && h('span.note', {}, ` of ${view.furthest.toLocaleString('en')}`);
      fill(byId('counter'), `step ${view.step.toLocaleString('en')}`, total);
    }
    const working = activity === 'stepping' ? (this.isSlow ? 'working' : undefined) : activity;
    const word =
      working ??
      (view === undefined ? 'not running' : view.status === 'paused' && view.step === 0 ? 'ready' : view.status);
    const detail = working === undefined ? (view === undefined ? trouble : detailOf(view)) : '';
    const status = byId('status');
    if (status.textContent !== `${word} ${detail}`)
      fill(
        status,
        h(`span.badge.${word.replace(' ', '-')}`, {}, word),
        ' ',
        h('span.clipped', { title: detail }, detail),
      );
  }

  private watch(isBusy: boolean, redraw: () => void): void {
    clearTimeout(this.slowTimer);
    if (!isBusy) this.isSlow = false;
    else if (!this.isSlow) {
      this.slowTimer = window.setTimeout(() => {
        this.isSlow = true;
        redraw();
      }, SLOW_MS);
    }
  }

  /** A run that is over is run again. */
  private run(): void {
    const { runner } = this;
    this.commands.flush(true);
    if (runner.view?.status !== 'paused') runner.reset();
    runner.run();
  }

  private onKey(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, altKey, shiftKey, repeat, target, defaultPrevented } = event;
    const { runner } = this;
    const isTyping = target instanceof Element && target.matches('textarea, select, input:not([type=checkbox])');
    const arrow = ['ArrowLeft', 'ArrowRight'].indexOf(key);
    if (key === 'Escape' && this.canStop) runner.stop();
    else if (key === 'Enter' && (ctrlKey || metaKey)) {
      event.preventDefault();
      if (runner.activity === 'running') runner.stop();
      else this.run();
    } else if (arrow >= 0 && !(isTyping || defaultPrevented || ctrlKey || metaKey || altKey || shiftKey)) {
      event.preventDefault();
      this.commands.flush();
      if (!repeat || runner.activity === undefined) runner.move(arrow === 0 ? -1 : 1);
    }
  }
}
