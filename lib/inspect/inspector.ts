import semver from 'semver'
import { isRefusal, StandinError } from '../common/errors.js'
import { sha256 } from '../common/hash.js'
import { decode } from '../compiler/decode.js'
import { quote, refusal, START, tidy } from '../compiler/diagnostics.js'
import { createCompiler } from '../compiler/pool/compiler.js'
import type { Compiled, CompileInput, LibraryPin, StyleInput } from '../compiler/types.js'
import type { GuestJob, LoadedProgram, Sandbox } from '../sandbox/types.js'
import { checkBrowserCode } from './browser-code.js'
import { isRecord } from './fields.js'
import { Findings } from './findings.js'
import { checkFrameHosts, NAME, NAME_RULE, readMetadata } from './metadata.js'
import { stylesInBrowser } from './style.js'
import { runTrials } from './trial.js'
import type { Inspected, Inspector, Manifest, Upload } from './types.js'

type Loaded = { source: string; compiled: Compiled } & Awaited<ReturnType<Sandbox['describe']>>

/** Closing the inspector leaves the sandbox open. */
export function createInspector(sandbox: Sandbox): Inspector {
  const compiler = createCompiler()

  async function compileUpload(
    upload: Upload,
    options: Pick<CompileInput, 'library' | 'sendsClientCode'>,
  ): Promise<{ source: string; compiled: Compiled }> {
    const { filename, bytes, limits, assetBase } = upload
    const source = decode(filename, bytes, limits)
    return { source, compiled: await compiler.run('compile', { filename, source, assetBase, ...options }, upload) }
  }

  async function describe(upload: Upload, program: LoadedProgram): ReturnType<Sandbox['describe']> {
    try {
      return await sandbox.describe(guestJob(upload, program))
    } catch (error) {
      if (!isRefusal(error)) throw error
      const { line, column } = error.diagnostics[0] ?? START
      const message = `fails while it loads: ${error.message}`
      throw refusal(error.code, upload.filename, [{ line, column, message }], error.limit)
    }
  }

  /**
   * Compiles the file and reads its definition. Client code is sent only under the capability `browser`, which the
   * compiler has to guess. If the definition shows that it guessed wrong, the file is compiled again.
   */
  async function load(upload: Upload, sendsClientCode?: boolean): Promise<Loaded> {
    const { source, compiled } = await compileUpload(upload, { sendsClientCode })
    const { definition, bytecode } = await describe(upload, compiled.program)
    const capabilities = isRecord(definition) && definition.capabilities
    const asks = Array.isArray(capabilities) && capabilities.includes('browser')
    const isMistaken = sendsClientCode === undefined && compiled.clientCode?.isSent === !asks
    return isMistaken ? load(upload, asks) : { source, compiled, definition, bytecode }
  }

  async function inspect(upload: Upload, isNew: boolean, sendsClientCode?: boolean): Promise<Inspected> {
    const { filename, assetBase } = upload
    const { source, compiled, definition, bytecode } = await load(upload, sendsClientCode)
    const findings = new Findings(compiled.places)
    const { css, isolated, ...metadata } = readMetadata(definition, compiled, upload.site, findings)
    checkFrameHosts(metadata.capabilities, upload, findings)
    if (isNew) findings.throwFaults(filename)

    const { browser, libraries } = compiled
    // A version that was stored before browser styles were scoped is not scoped now, so that it looks as it did.
    const inBrowser = sendsClientCode !== false && stylesInBrowser(compiled, metadata.points, upload.site)
    const sheet: StyleInput = {
      css,
      isolated,
      name: metadata.name,
      capabilities: metadata.capabilities,
      libraryCode: libraries.length ? compiled.program.code : undefined,
      assetBase,
      filename,
      source,
      field: findings.placeOf(['css']),
    }
    const style = css.trim() || isolated || inBrowser ? await compiler.run('style', sheet, upload) : null
    const manifest: Manifest = {
      ...metadata,
      libraries,
      style: style && { asset: style.sheet.name, scope: style.scope, names: style.names, isolated, inBrowser },
      browser: browser && {
        asset: browser.script.name,
        islands: browser.islands,
        declarations: browser.declarations,
        ...(sendsClientCode !== false && { packages: browser.packages }),
      },
    }
    const program = { ...compiled.program, bytecode }
    if (isNew) await checkBrowserCode(compiled, upload, findings, (trial) => sandbox.describe(guestJob(upload, trial)))
    const job = guestJob(upload, program)
    const trial = isNew ? await runTrials({ sandbox, job, upload, source, manifest, findings }) : []

    const assets = [
      ...compiled.assets,
      ...(browser ? [browser.script] : []),
      ...(style ? [style.sheet, ...style.assets] : []),
    ]
    return {
      source,
      manifest,
      trial,
      program,
      assets: [...new Map(assets.map((asset) => [asset.name, asset])).values()],
      warnings: tidy([...compiled.warnings, ...(style?.warnings ?? []), ...findings.warnings]),
    }
  }

  return {
    plugin: (upload) => inspect(upload, true),
    // A version that was stored before 'use client' took effect must not start sending code to browsers when rebuilt.
    rebuild: (upload, stored) => inspect(upload, false, stored?.browser?.packages !== undefined),
    async library(upload, pin) {
      checkPin(pin)
      const { source, compiled } = await compileUpload(upload, { library: pin })
      await describe(upload, compiled.program)
      return { source, libraries: compiled.libraries }
    },
    close: () => compiler.close(),
  }
}

/** Makes the job for a program that is not stored yet, whose id is therefore a hash of its content. */
export function guestJob({ tenantId, limits }: Pick<Upload, 'tenantId' | 'limits'>, program: LoadedProgram): GuestJob {
  const id = `${tenantId}:${sha256(JSON.stringify([program.code, program.map, program.templates]))}`
  return { tenantId, limits, program: { id, load: async () => program }, patient: true }
}

function checkPin({ name, version }: LibraryPin): void {
  if (!NAME.test(name)) throw new StandinError('invalid-input', `${quote(name)} cannot name a library. ${NAME_RULE}.`)
  if (semver.valid(version) !== version) {
    throw new StandinError('invalid-input', `${quote(version)} is not a version. Write it like "1.2.0".`)
  }
}
