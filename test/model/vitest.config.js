// The model's tests run on the sources alone: they need no build, compiler or command line.
import { defineConfig } from "vitest/config";
import whole from "../../vitest.config.js";

export default defineConfig({
  test: { ...whole.test, include: ["test/model/**/*.test.ts"], globalSetup: [] },
});
