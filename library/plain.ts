/** A copy that holds only what JSON would keep: no shared parts, no undefined fields. For small, shallow data. */
export function plain<T extends object>(data: T): T {
  return JSON.parse(JSON.stringify(data)) as T;
}
