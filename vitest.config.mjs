import { defineConfig } from 'vitest/config';

// The time-outs only catch hangs: some tests run compilers over large headers on a busy machine.
export default defineConfig({
  test: {
    include: ['test/unit/**/*.test.mjs'],
    setupFiles: ['test/unit/support/needs.mjs'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
