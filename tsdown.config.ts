import { defineConfig } from "tsdown";

export default defineConfig({
  entry: { index: "src/index.ts", functions: "src/functions.ts", "stream-load": "src/stream-load.ts" },
  format: ["esm", "cjs"],
  platform: "node",
  target: "node20",
  fixedExtension: true,
  dts: true,
  // With import() beside require(), Node would load both builds of a dependency, whose classes differ.
  outputOptions: { dynamicImportInCjs: false },
});
