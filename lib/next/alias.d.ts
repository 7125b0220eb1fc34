/** The host's `standin.config`, by an alias that `withStandin` sets. */
declare module 'standin-host-config' {
  const config: import('../points/config.js').Config
  export default config
}
