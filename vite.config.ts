import { createRequire } from 'node:module';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { sharedModules } from './shared/page.ts';

const SHARED = 'shared:';

/** An entry for each module that a site's `.tsx` files share with the panel, so that the page has one copy of it. */
function sharedEntries(): Plugin {
  return {
    name: 'shared-entries',
    resolveId: (id) => (id.startsWith(SHARED) ? `\0${id}` : undefined),
    load(id) {
      if (!id.startsWith(`\0${SHARED}`)) return undefined;
      const name = id.slice(SHARED.length + 1);
      if (name === 'backdesk/client') return `export * from '/index.ts';`;
      if (name === '@mantine/core') return `import '${name}/styles.layer.css'; export * from '${name}';`;
      if (!name.startsWith('react')) return `export * from '${name}';`;
      // React is CommonJS, whose names a bundler cannot list.
      const names = Object.keys(createRequire(import.meta.url)(name));
      return `export { default, ${names.join(', ')} } from '${name}';`;
    },
  };
}

export default defineConfig({
  root: 'client',
  // Relative, so that one build works under any base path: the server adds a <base> element.
  base: './',
  plugins: [react(), sharedEntries()],
  build: {
    outDir: '../dist/client',
    emptyOutDir: true,
    manifest: true,
    // The content security policy admits files, not data URLs.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 800,
    reportCompressedSize: false,
    rolldownOptions: {
      input: {
        index: 'client/index.html',
        ...Object.fromEntries(Object.entries(sharedModules).map(([name, entry]) => [entry, SHARED + name])),
      },
      preserveEntrySignatures: 'allow-extension',
      // Our screens import the public index, and must not drag all that it names into the first download.
      treeshake: { moduleSideEffects: [{ test: /client\/(?!main\.).*\.tsx?$/, sideEffects: false }] },
    },
  },
});
