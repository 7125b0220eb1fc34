import type { BuildResult } from 'esbuild'

/** The text of the file with this extension that a build made, or an empty text if it made none. */
export function outputText({ outputFiles = [] }: BuildResult, extension: string): string {
  return outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? ''
}
