import { PLAIN } from '../compile/advance.js';
import type { LiveThread } from './live-thread.js';
import type { InPlace } from './stepper.js';

/** Fewer threads than this stay in the processor's cache. Running ahead then costs, unless turns come at random. */
export const CROWD = 4096;
/** Bounds the work that is lost when a run is cut short. */
const MOST_AHEAD = 64;

/** Takes the thread's next steps as far as they are local, and counts them in `ahead`. */
export function runAhead(advance: InPlace['advance'], thread: LiveThread): void {
  try {
    while (thread.ahead < MOST_AHEAD && advance(thread) === PLAIN) thread.ahead++;
  } catch {
    // A step that throws has changed nothing, and will throw again if its turn comes.
  }
}
