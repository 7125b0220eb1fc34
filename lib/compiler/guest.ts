import MagicString from 'magic-string'
import type { Json } from '../common/json.js'
import type { Boundary } from '../protocol/client.js'
import { bundle, type Files, UPLOAD } from './bundle.js'
import { importClientLibraries } from './client/libraries.js'
import { hoist } from './hoist/index.js'
import type { Prepared } from './prepare.js'
import { REQUIRE, requireImports } from './require-imports.js'
import { applyEdits, serializeMap } from './source-map.js'
import { parse } from './syntax/parse.js'
import type { GuestProgram } from './types.js'

const ENTRY = `import * as all from '${UPLOAD}'; $standinModule.exports = { ...all }`

export async function buildGuest(
  [upload, ...libraries]: Files,
  hoisting: boolean,
  boundary?: Boundary,
): Promise<GuestProgram> {
  const { file, templates } = hoisting ? withTemplates(upload) : { file: upload, templates: [] }
  const entry = boundary ? entryWith(boundary, [upload, ...libraries]) : ENTRY
  const { code, map } = await bundle([file, ...libraries], entry, { jsx: 'automatic' })
  return {
    code: `(async function (${REQUIRE}, $standinModule) { 'use strict';\n${requireImports(code)}})`,
    map: serializeMap(map, 1),
    templates,
  }
}

function entryWith(boundary: Boundary, files: Files): string {
  const { imports, object } = importClientLibraries(files)
  return `${ENTRY}; ${imports}; Object.assign($standinModule, { boundary: ${JSON.stringify(boundary)}, libraries: ${object} })`
}

function withTemplates(file: Prepared): { file: Prepared; templates: Json[] } {
  const { program } = file.maps.length ? parse(file.module.filename, file.code) : file.module
  const edits = new MagicString(file.code)
  const templates = hoist(file.code, program, edits)
  return { file: { ...file, ...applyEdits(edits, file.maps) }, templates }
}
