import type { Explored, Loaded, Setup, View } from '../protocol.js';
import { type Engine, EngineLost } from './engine.js';

export type Activity = 'loading' | 'stepping' | 'running' | 'exploring';

export interface Display {
  loaded(loaded: Loaded): void;
  viewed(view: View): void;
  explored(explored: Explored): void;
  failed(message: string): void;
  /** Nothing, once all that was asked for is done. */
  busy(activity: Activity | undefined): void;
}

/** Carries out the user's commands in order. A long one ends when another is given. */
export class Runner {
  view: View | undefined = undefined;
  activity: Activity | undefined = undefined;
  private queue = Promise.resolve();
  private latest = 0;
  private latestLoad = 0;

  constructor(
    private readonly engine: Engine,
    private readonly display: Display,
  ) {}

  load(setup: Setup): void {
    const load = ++this.latestLoad;
    this.engine.hurry();
    this.enqueue('loading', async () => {
      if (load !== this.latestLoad) return;
      this.view = undefined;
      const loaded = await this.engine.call('load', setup);
      if (load !== this.latestLoad) return;
      this.display.loaded(loaded);
      if (loaded.view !== undefined) this.show(loaded.view);
    });
  }

  move(steps: number): void {
    this.withRun('stepping', async ({ step }) => this.show(await this.engine.call('seek', step + steps)));
  }

  /** Of several jumps in a row, as when the slider is dragged, only the last is made. */
  jump(step: number): void {
    this.withRun('stepping', (_, isCurrent) => this.runTo(step, isCurrent));
  }

  choose(thread: number, alternative: number): void {
    this.withRun('stepping', async () => this.show(await this.engine.call('choose', thread, alternative)));
  }

  reset(): void {
    this.withRun('stepping', async () => this.show(await this.engine.call('reset')));
  }

  run(): void {
    this.withRun('running', (_, isCurrent) => this.runTo(Infinity, isCurrent));
  }

  replay(outcome: number): void {
    this.withRun('running', async (_, isCurrent) => {
      this.show(await this.engine.call('follow', outcome));
      await this.runTo(Infinity, isCurrent);
    });
  }

  explore(): void {
    this.withRun('exploring', async (_, isCurrent) => {
      for (let explored = await this.engine.call('explore', 'start'); ;) {
        this.display.explored(explored);
        if (explored.outcomes !== undefined) return;
        explored = await this.engine.call('explore', isCurrent() ? 'continue' : 'stop');
      }
    });
  }

  stop(): void {
    this.engine.hurry();
    this.enqueue('stepping', () => Promise.resolve());
  }

  private async runTo(step: number, isCurrent: () => boolean): Promise<void> {
    while (isCurrent()) {
      const view = await this.engine.call('seek', step);
      this.show(view);
      if (view.step >= step || view.status !== 'paused') return;
    }
  }

  private show(view: View): void {
    this.view = view;
    this.display.viewed(view);
  }

  private withRun(activity: Activity, work: (view: View, isCurrent: () => boolean) => Promise<void>): void {
    this.enqueue(activity, async (isCurrent) => {
      if (this.view !== undefined) await work(this.view, isCurrent);
    });
  }

  private enqueue(activity: Activity, work: (isCurrent: () => boolean) => Promise<void>): void {
    const turn = ++this.latest;
    const isCurrent = (): boolean => turn === this.latest;
    this.display.busy((this.activity = activity));
    this.queue = this.queue
      .then(() => work(isCurrent))
      .catch((error: unknown) => {
        if (error instanceof EngineLost) this.view = undefined;
        this.display.failed(error instanceof Error ? error.message : 'The engine could not be started.');
      })
      .finally(() => {
        if (isCurrent()) this.display.busy((this.activity = undefined));
      });
  }
}
