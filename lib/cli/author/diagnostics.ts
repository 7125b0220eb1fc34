import { type Diagnostic, isStandinError, StandinError } from '../../common/errors.js'
import { type FileDiagnostic, formatDiagnostic } from '../pack/finish.js'
import type { PluginFile } from './plugin-file.js'

export function locateAll(file: PluginFile, diagnostics: Diagnostic[]): FileDiagnostic[] {
  return diagnostics.map((each) => ({ ...file.locate(each), message: each.message }))
}

export function warningLines(warnings: FileDiagnostic[]): string[] {
  return warnings.map((warning) => `warning: ${formatDiagnostic(warning)}`)
}

function withSizes({ code, message, limit }: StandinError, { bytes }: PluginFile): StandinError {
  const text = Buffer.from(bytes).toString()
  const kibibytes = (kind: string): number => {
    const found = text.match(new RegExp(`data:${kind}/[\\w.+-]+;base64,[\\w+/=]+`, 'g')) ?? []
    return Math.round(found.join('').length / 1024)
  }
  const sizes = `The file has ${Math.round(bytes.length / 1024)} KiB, of which fonts take ${kibibytes('font')} and images ${kibibytes('image')}.`
  const fix =
    'Import only the weights, alphabets and images that the page uses, or ask a platform admin to raise the limit.'
  return new StandinError(code, `${message}\n${sizes} ${fix}`, { limit })
}

/** Rejects as `inspection` does, with every place moved to the author's own files. */
export async function withPlaces<Result>(file: PluginFile, inspection: Promise<Result>): Promise<Result> {
  try {
    return await inspection
  } catch (error) {
    if (isStandinError(error, 'too-large')) throw withSizes(error, file)
    if (!isStandinError(error) || !error.diagnostics.length) throw error
    const diagnostics = locateAll(file, error.diagnostics)
    const message = diagnostics.map(formatDiagnostic).join('\n')
    throw new StandinError(error.code, message, { diagnostics, limit: error.limit })
  }
}
