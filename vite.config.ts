import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  root: 'client',
  // Relative, so that one build works under any base path: the server adds a <base> element.
  base: './',
  plugins: [react()],
  build: {
    outDir: '../dist/client',
    emptyOutDir: true,
    // The content security policy admits files, not data URLs.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 800,
  },
});
