import { type Diagnostic, RaylabError } from '../../engine/diagnostic.js';

export function diagnosticOf(error: unknown): Diagnostic {
  if (error instanceof RaylabError) return error.diagnostic;
  // A worker's stack is smaller than the one that the engine's own limits are set for.
  if (error instanceof RangeError)
    return { code: 'limit', message: 'this is too large or too deeply nested for a browser' };
  return { code: 'defect', message: `raylab has a defect: ${String(error)}` };
}
