import { defineConfig } from "vite";

/** Examples get an ending that every web server hands out. A scan has none of its own. */
const assetFileNames = ({ names: [name] }) =>
  `assets/[name]-[hash]${/\.(css|svg|ttf)$/.test(name) ? "[extname]" : ".txt"}`;

const rolldownOptions = { output: { assetFileNames }, checks: { bundlerTimings: false } };

export default defineConfig({
  root: "src/web",
  // Relative addresses let the same build stand under the server's token or in any folder of a static site.
  base: "./",
  publicDir: false,
  worker: { format: "es", rolldownOptions },
  build: {
    outDir: "../../dist/web",
    emptyOutDir: true,
    rolldownOptions,
    target: "es2023",
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    // In kB. The HDF5 library, with its WebAssembly inside, is the largest part, and is loaded only when needed.
    chunkSizeWarningLimit: 5000,
  },
});
