/** Several playgrounds can be hosted on one origin. */
const keyOf = (name: string): string => `raylab playground 1 ${location.pathname.replace(/index\.html$/, '')} ${name}`;

/** The tab's own copy comes first, so that a reload is not affected by what another tab has saved. */
const STORES = [(): Storage => sessionStorage, (): Storage => localStorage];

/** Says whether it could be done in every store. A browser may forbid storage, or have no room. */
function inEach(work: (store: Storage) => void): boolean {
  const failures = STORES.filter((store) => {
    try {
      work(store());
      return false;
    } catch {
      return true;
    }
  });
  return failures.length === 0;
}

export interface Shelf {
  read(name: string): unknown;
  /** `undefined` removes it. Says whether it worked. */
  write(name: string, value: unknown): boolean;
}

export const browserShelf: Shelf = {
  read(name) {
    let value: unknown;
    inEach((store) => (value ??= JSON.parse(store.getItem(keyOf(name)) ?? 'null') as unknown));
    return value;
  },
  write(name, value) {
    return inEach((store) =>
      value === undefined ? store.removeItem(keyOf(name)) : store.setItem(keyOf(name), JSON.stringify(value)),
    );
  },
};
