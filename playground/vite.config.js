import { defineConfig } from "vite";
import { licences } from "./bundle/licences.js";
import { withoutNode } from "./bundle/without-node.js";

const { inPage, inWorker } = licences();

export default defineConfig({
  // Relative addresses, so that the files work in any folder of any host.
  base: "./",
  logLevel: "warn",
  plugins: [inPage],
  build: {
    outDir: "../dist/site",
    emptyOutDir: true,
    target: "es2023",
    reportCompressedSize: false,
    chunkSizeWarningLimit: 5000,
    modulePreload: { polyfill: false },
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
  worker: {
    format: "es",
    plugins: () => [withoutNode(), inWorker],
    // The compiler finds a kernel by the name of its function.
    rolldownOptions: { output: { keepNames: true } },
  },
});
