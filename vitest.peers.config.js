import { defineConfig } from "vitest/config";

/** Tests that need more than npm: other tools, a browser, or the benchmark corpus. */
export default defineConfig({
  test: { include: ["test/peers/**/*.test.js"], testTimeout: 300_000, hookTimeout: 600_000 },
});
