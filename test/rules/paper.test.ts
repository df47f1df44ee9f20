import { describe, expect, it } from 'vitest';
import { check, rules, runFrom, stateOf, written } from './support.js';

describe('paper', () => {
  const paper = rules({ rules: 'paper' });

  it('has the 40 printed rules and heap evolution', () => {
    const names = paper.ruleSet.rules.map(({ name }) => name);
    const kinds = [/^E-/, /^T-/, /-ok$/, /^Evolve-Heap$/];
    expect(kinds.map((kind) => names.filter((name) => kind.test(name)).length)).toEqual([17, 13, 10, 1]);
    expect(names).toHaveLength(41);
  });

  const classes = 'class Link { var next: Link; def self(): Link = this; def to(other: Link): Link = other }\n';
  const withLink = (body: string) => written(`${classes}let n = null in let link = new Link(n) in ${body}`);

  it.each([
    ['link.next', 'Link'],
    ['link.self()', 'Link'],
    ['true', 'Boolean'],
    ['rasync[Link](start) { yield(link) }', 'Observable[Link]'],
    ['await(start)', 'Boolean'],
  ])('gives %s the type %s', (body, type) => {
    expect(check(paper, withLink(body))).toBe(type);
  });

  it.each([
    ['a value type in a let', 'let x = 1 in x', 'T-Let 1'],
    ['an argument, for lack of Δ', 'link.to(link)', 'T-Invoke 2'],
    ['an assignment', 'link.next = link', 'T-Let 2'],
  ])('keeps its fault with %s', (_, body, premise) => {
    expect(check(paper, withLink(body))).toContain(premise);
  });

  it('passes an event from a written producer to a written consumer', () => {
    const heap = '{o1 ↦ ⟨Observable[Int], running({}, {⟨o2, []⟩})⟩, o2 ↦ ⟨Observable[Int], running({}, {})⟩}';
    const threads = '{⟨[y ↦ o1], let x = await(y) in x⟩^a(o2, [o1]) ∘ ε, ⟨[z ↦ 7], yield(z)⟩^a(o1, []) ∘ ε}';
    const { status, events, fired } = runFrom(paper, stateOf(paper, `${heap}, ${threads}`), { verify: false });
    expect([status, Object.values(events)]).toEqual(['done', [[7]]]);
    expect(fired).toContain('E-Await1');
  });
});
