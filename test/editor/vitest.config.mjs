import { defineConfig } from 'vitest/config';

// One editor at a time: each is a server, a browser and an extension host.
export default defineConfig({
  test: {
    include: ['test/editor/browser/*.test.mjs'],
    fileParallelism: false,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000, interval: 200 } },
  },
});
