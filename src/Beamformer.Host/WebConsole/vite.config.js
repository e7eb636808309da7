import { defineConfig } from 'vite';

export default defineConfig({
  base: './',
  build: {
    outDir: '../obj/console',
    emptyOutDir: true,
    // three.js is one large chunk, which loads after the controls are up.
    chunkSizeWarningLimit: 700,
    license: { fileName: 'licenses.txt' },
  },
});
