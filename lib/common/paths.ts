import { fileURLToPath } from 'node:url'

/** The path of a built file. This module is two folders below the package's root in both `lib` and `dist`. */
export function distPath(file: string): string {
  return fileURLToPath(new URL(`../../dist/${file}`, import.meta.url))
}
