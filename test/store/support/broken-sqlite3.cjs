// Preloaded with --require, this makes the binary of `sqlite3` fail to load as it does on a system with an older glibc.
const { dlopen } = process
process.dlopen = (module, file, ...flags) => {
  if (!file.includes('node_sqlite3')) return dlopen(module, file, ...flags)
  const message = `/lib/x86_64-linux-gnu/libm.so.6: version \`GLIBC_2.38' not found (required by ${file})`
  throw Object.assign(new Error(message), { code: 'ERR_DLOPEN_FAILED' })
}
