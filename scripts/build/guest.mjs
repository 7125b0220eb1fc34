// Bundles all that runs inside QuickJS into one script, whose value is a function of the bridge to the worker.
import { build } from 'esbuild'

await build({
  entryPoints: ['lib/guest/main.ts'],
  outfile: 'dist/guest.js',
  bundle: true,
  format: 'iife',
  globalName: 'guest',
  banner: { js: '(function (host) {' },
  footer: { js: 'return guest })' },
  target: 'es2023',
  minifySyntax: true,
  logLevel: 'warning',
})
