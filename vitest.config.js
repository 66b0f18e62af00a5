import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{ts,js}"],
    maxWorkers: 2,
    // Many tests run a flow to its steady state, on machines with few cores.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
