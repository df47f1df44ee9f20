export const MAX_SEED = 2 ** 32 - 1;

const GOLDEN_RATIO = 0x9e3779b9;

/** A bijection on 32 bits in which each bit of the input reaches each bit of the output. */
function mix(bits: number): number {
  let x = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return x ^ (x >>> 15);
}

/** The seed of the `index`th independent stream under `seed`. Distinct indices give distinct seeds. */
export function deriveSeed(seed: number, index: number): number {
  return mix((mix((seed + GOLDEN_RATIO) | 0) + Math.imul(index, GOLDEN_RATIO)) | 0) >>> 0;
}

/**
 * The sfc32 generator. Users keep seeds to reproduce runs, so what a seed gives must never change.
 * The state is a typed array because 32-bit fields would be boxed.
 */
export class Random {
  private readonly state: Int32Array;

  constructor(seed: number) {
    this.state = Int32Array.from([0, 1, 2, 3], (index) => deriveSeed(seed, index));
  }

  /** In [0, 1). */
  fraction(): number {
    const { state } = this;
    const b = state[1];
    const c = state[2];
    const result = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    return (result >>> 0) / 2 ** 32;
  }

  /** An integer in [0, bound). */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  /** Not for an empty list. */
  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }
}
