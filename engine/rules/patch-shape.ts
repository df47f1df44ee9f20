import type { Patch } from '../../spec/rule.generated.js';
export function checkPatchShape(data: unknown, _name: string): Patch {
  return data as Patch;
}
