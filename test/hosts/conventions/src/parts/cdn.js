/** Stands for the host's CDN: all that it has been told to purge. */
export function purged() {
  globalThis.purged ??= []
  return globalThis.purged
}
