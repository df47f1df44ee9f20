import type { Timeline } from './comparison.js';

const MAX_SLICES = 512;
const MAX_LANES = 12;

/** Keeps a run of any length in bounded space: slices double in width, and late names share the last lane. */
export class TimelineRecorder {
  private readonly lanes = new Map<string | undefined, number[]>();
  private steps = 0;
  private sliceSteps = 1;

  record(name: string): void {
    if (this.steps === MAX_SLICES * this.sliceSteps) this.halve();
    const key = this.lanes.has(name) || this.lanes.size < MAX_LANES ? name : undefined;
    const lane = this.lanes.get(key) ?? new Array<number>(MAX_SLICES).fill(0);
    this.lanes.set(key, lane);
    lane[Math.floor(this.steps++ / this.sliceSteps)]++;
  }

  finish(): Timeline {
    const { steps, sliceSteps } = this;
    const slices = Math.ceil(steps / sliceSteps);
    const lanes = [...this.lanes].map(([name, lane]) => ({ name: name ?? '(others)', steps: lane.slice(0, slices) }));
    return { steps, sliceSteps, lanes };
  }

  private halve(): void {
    this.sliceSteps *= 2;
    for (const lane of this.lanes.values()) {
      for (let i = 0; i < MAX_SLICES; i++) lane[i] = i < MAX_SLICES / 2 ? lane[2 * i] + lane[2 * i + 1] : 0;
    }
  }
}
