import { expect, it } from 'vitest';
import { hunt } from '../../bench/sections/pct.js';

it('PCT finds the planted fault as often as its bound promises, and random does not', () => {
  const { steps, promised, pct, random } = hunt(0, 4000);
  expect(steps).toBeGreaterThan(1000);
  expect(promised).toBeGreaterThan(1);
  expect(pct).toBeGreaterThanOrEqual(promised);
  expect(random).toBe(0);
});
