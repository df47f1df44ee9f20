import type { Site } from '../../library/site.js';
import type { Api, Reply, Request } from '../protocol.js';

/** A request takes a fraction of a second, unless a rule does not terminate. */
const PATIENCE_MS = 30_000;
const GRACE_MS = 2000;

/** The worker is gone, and the run with it. */
export class EngineLost extends Error {}

async function startWorker(): Promise<Worker> {
  if (location.protocol !== 'file:') return new Worker('worker.js');
  const scope = globalThis as { raylabWorker?: () => void; raylabWorkerUrl?: string };
  if (scope.raylabWorker === undefined) {
    await new Promise((onload, onerror) => {
      document.head.append(Object.assign(document.createElement('script'), { src: 'worker.js', onload, onerror }));
    });
  }
  return new Worker((scope.raylabWorkerUrl ??= URL.createObjectURL(new Blob([`(${String(scope.raylabWorker)})()`]))));
}

/** The worker, started on demand. Make one call at a time. */
export class Engine {
  private worker: Worker | undefined = undefined;
  private pending: { abandon(reason: string): void } | undefined = undefined;

  constructor(private readonly site: Site) {}

  async call<M extends keyof Api>(method: M, ...args: Parameters<Api[M]>): Promise<ReturnType<Api[M]>> {
    if (this.worker === undefined)
      await this.send((this.worker = await startWorker()), { method: 'open', args: [this.site] });
    return (await this.send(this.worker, { method, args })) as ReturnType<Api[M]>;
  }

  /** Ends the worker, unless the call that is under way returns soon. */
  hurry(): void {
    const { pending } = this;
    setTimeout(() => {
      if (this.pending === pending) pending?.abandon('The engine was stopped in the middle of its work.');
    }, GRACE_MS);
  }

  private send(worker: Worker, request: Request): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const settle = (): void => {
        clearTimeout(watchdog);
        this.pending = undefined;
      };
      const abandon = (reason: string): void => {
        settle();
        worker.terminate();
        this.worker = undefined;
        reject(new EngineLost(reason));
      };
      const watchdog = setTimeout(() => {
        abandon(
          `The engine was stopped after ${PATIENCE_MS / 1000} seconds without an answer. A rule or helper may never end.`,
        );
      }, PATIENCE_MS);
      this.pending = { abandon };
      worker.onerror = () => abandon('The engine could not be started, or has crashed.');
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        settle();
        if ('value' in data) resolve(data.value);
        else reject(new Error(data.failure));
      };
      worker.postMessage(request);
    });
  }
}
