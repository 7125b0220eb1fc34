/** Stands for the host's database, which all of Next's bundles share. */
export const stockLevel = () => globalThis.stockLevel ?? 0
