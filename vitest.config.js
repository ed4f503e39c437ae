import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/setup.js",
    setupFiles: "test/support/equality.js",
    reporters: ["default", "./test/support/skips.js"],
    // Tests call compilers and emulators; these limits only catch a hang.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // The main process only waits, so it needs no core of its own.
    maxWorkers: "100%",
    // The model holds no global state, and loading it once a worker saves most of the start-up time.
    isolate: false,
    // Node loads the sources itself: through Vite, each call across modules would go through a getter.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    execArgv: ["--import", new URL("test/support/typescript.js", import.meta.url).href],
  },
});
