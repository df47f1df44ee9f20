import { defineConfig } from 'vitest/config';

/** The checks that need a browser or TeX. */
export default defineConfig({
  test: { include: ['test/external/**/*.test.ts'], testTimeout: 300_000, hookTimeout: 300_000 },
});
