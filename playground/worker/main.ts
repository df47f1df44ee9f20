import type { Reply, Request } from '../protocol.js';
import { diagnosticOf } from './faults.js';
import { Session } from './session.js';

const session = new Session();

function replyTo({ method, args }: Request): Reply {
  try {
    return { value: (session[method] as (...given: readonly unknown[]) => unknown)(...args) };
  } catch (error) {
    return { failure: diagnosticOf(error).message };
  }
}

addEventListener('message', ({ data }: MessageEvent<Request>) => postMessage(replyTo(data)));
