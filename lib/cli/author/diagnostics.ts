import { type Diagnostic, isStandinError, StandinError } from '../../common/errors.js'
import { type FileDiagnostic, formatDiagnostic } from '../pack/finish.js'
import type { PluginFile } from './plugin-file.js'

export function locateAll(file: PluginFile, diagnostics: Diagnostic[]): FileDiagnostic[] {
  return diagnostics.map((each) => ({ ...file.locate(each), message: each.message }))
}

export function warningLines(warnings: FileDiagnostic[]): string[] {
  return warnings.map((warning) => `warning: ${formatDiagnostic(warning)}`)
}

/** Rejects as `inspection` does, with every place moved to the author's own files. */
export async function withPlaces<Result>(file: PluginFile, inspection: Promise<Result>): Promise<Result> {
  try {
    return await inspection
  } catch (error) {
    if (!isStandinError(error) || !error.diagnostics.length) throw error
    const diagnostics = locateAll(file, error.diagnostics)
    const message = diagnostics.map(formatDiagnostic).join('\n')
    throw new StandinError(error.code, message, { diagnostics, limit: error.limit })
  }
}
