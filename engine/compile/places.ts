/** A way into a term: a node's field, either end of a sequence or all but that end, or any item of a collection. */
export type Part =
  | { readonly view: 'field' | 'front' | 'back'; readonly index: number }
  | { readonly view: 'entry'; readonly key?: string };

/** A subterm of one of a rule's inputs. */
export interface Place {
  readonly input: number;
  readonly path: readonly Part[];
}

/** A place that the rule's outputs keep. */
export interface Holding extends Place {
  /** Keys of the map at this place whose values are not kept. */
  readonly except: readonly string[];
  /** It is kept only if each of these choices takes this arm. */
  readonly arms: ReadonlyMap<number, number>;
}

/** The place that both may keep, if there is one. Two keys may be equal, however they are written. */
export function overlapOf(one: Holding, other: Holding): Place | undefined {
  const [outer, inner] = one.path.length <= other.path.length ? [one, other] : [other, one];
  const areExclusive = [...one.arms].some(([choice, arm]) => (other.arms.get(choice) ?? arm) !== arm);
  if (one.input !== other.input || areExclusive) return undefined;
  for (const [depth, part] of outer.path.entries()) {
    const rival = inner.path[depth];
    if (part.view !== rival.view) return { input: one.input, path: outer.path.slice(0, depth) };
    if ('index' in part && 'index' in rival && part.index !== rival.index) return undefined;
  }
  const next = inner.path.at(outer.path.length);
  return next?.view === 'entry' && next.key !== undefined && outer.except.includes(next.key) ? undefined : inner;
}

/** Whether `place` has all of `inner` in it. `inner` is reached by fields alone. */
export function includes(place: Place, inner: Place): boolean {
  const isStep = (part: Part, depth: number): boolean => {
    const step = inner.path.at(depth);
    return part.view === 'field' && step?.view === 'field' && part.index === step.index;
  };
  return place.input === inner.input && place.path.every(isStep);
}
