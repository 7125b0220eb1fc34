import { quote } from '../compiler/diagnostics.js'
import type { CompiledHtml } from '../compiler/html/compile-html.js'
import type { Compiled } from '../compiler/types.js'
import type { SiteDescription } from '../points/description.js'
import { atAnyPage } from './any-page.js'
import { frameHosts, readCapability } from './capabilities.js'
import { readEntries } from './entries.js'
import { checkFieldNames, describeValue, isRecord } from './fields.js'
import type { Findings } from './findings.js'
import { readSettingSchemas } from './setting-schemas.js'
import { checkScopeFits } from './style.js'
import type { Manifest, Upload } from './types.js'

export type Metadata = Pick<Manifest, 'name' | 'description' | 'settings' | 'capabilities' | 'points' | 'anyPage'> & {
  css: string
  isolated: boolean
}

export const NAME = /^[a-z0-9][a-z0-9._-]{0,63}$/
export const NAME_RULE = 'Use up to 64 lower-case letters, digits, "-", "_" and "."'

/**
 * A plugin's name may have more than `NAME` allows, because `NAME` must also work in an import and as a file's name.
 */
const PLUGIN_NAME = /^(?=.{1,64}$)[A-Za-z0-9][\w.-]*( [\w.-]+)*$/
const PLUGIN_NAME_RULE = 'Use up to 64 letters, digits, "-", "_", "." and single inner spaces'

const FIELDS = ['name', 'description', 'settings', 'capabilities', 'css', 'isolated', 'points']
const LONGEST_DESCRIPTION = 1000
const MOST_CAPABILITIES = 50

/** Reads a definition that came out of the sandbox. The result can be relied on only when no fault was found. */
export function readMetadata(
  definition: unknown,
  { browser, hostActions }: Pick<Compiled, 'browser'> & Partial<CompiledHtml>,
  site: SiteDescription,
  findings: Findings,
): Metadata {
  if (!isRecord(definition)) {
    const fix = "Export definePlugin({ name: 'my-page', points: { … } }) instead, with your component in a point."
    findings.fault([], `has ${describeValue(definition)} as its default export. ${fix}`)
    return { name: '', description: '', css: '', isolated: false, settings: {}, capabilities: [], points: {} }
  }
  const text = (field: string): string => {
    const value = definition[field] ?? ''
    if (typeof value === 'string') return value
    findings.fault([field], `has ${describeValue(value)} as "${field}". Make it a string.`)
    return ''
  }
  const anyPage = hostActions && atAnyPage(definition.points, hostActions, site, findings)
  const metadata = {
    points: anyPage && !Object.keys(anyPage).length ? {} : readEntries(anyPage ?? definition.points, site, findings),
    ...(anyPage && {
      anyPage: { hostActions, wholePage: Object.values(anyPage).some((entry) => Object(entry).wholePage) },
    }),
    name: readName(definition.name, findings),
    description: text('description')
      .replace(/[\p{Cc}\p{Cs}\s]+/gu, ' ')
      .trim(),
    css: text('css'),
    isolated: definition.isolated === true,
    settings: readSettingSchemas(definition.settings ?? {}, findings),
    capabilities: readCapabilities(definition.capabilities ?? [], site, findings),
  }
  checkFieldNames(definition, FIELDS, [], findings)
  if (metadata.description.length > LONGEST_DESCRIPTION) {
    findings.fault(['description'], `has a description of more than ${LONGEST_DESCRIPTION} characters. Shorten it.`)
  }
  if (typeof (definition.isolated ?? false) !== 'boolean') {
    findings.fault(['isolated'], `has ${describeValue(definition.isolated)} as "isolated". Make it true or false.`)
  }
  if (metadata.css.trim() || metadata.isolated) {
    checkScopeFits(metadata.isolated ? 'isolated' : 'css', metadata.points, site, findings)
  }
  if (browser && !metadata.capabilities.includes('browser')) {
    const fix = site.browserAllowed ? 'Add it to "capabilities".' : 'This site gives it to no plugin.'
    const message = `has the island ${quote(browser.islands[0])}, which needs the capability "browser". ${fix}`
    findings.fault(['capabilities'], message, 'capability-not-granted')
  }
  return metadata
}

/**
 * Refuses frames of the site's own origins. A frame's sandbox is no barrier there, and a visitor could be tricked into
 * clicking in one.
 */
export function checkFrameHosts(capabilities: string[], { isOwnHost }: Upload, findings: Findings): void {
  for (const host of frameHosts(capabilities).filter((each) => isOwnHost?.(each))) {
    const message = `asks for "frame:${host}", which is an address of this site. Link to it instead, or use <Original />.`
    findings.fault(['capabilities', capabilities.indexOf(`frame:${host}`)], message)
  }
}

function readName(name: unknown, findings: Findings): string {
  if (typeof name === 'string' && PLUGIN_NAME.test(name)) return name
  const words =
    typeof name === 'string'
      ? name
          .slice(0, 64)
          .toLowerCase()
          .match(/[a-z0-9]+/g)
      : null
  const example = quote(words?.join('-') ?? 'my-page')
  if (name === undefined) findings.fault(['name'], `has no name. Add one, like name: ${example}.`)
  else findings.fault(['name'], `is named ${describeValue(name)}. ${PLUGIN_NAME_RULE}, like ${example}.`)
  return ''
}

function readCapabilities(declared: unknown, site: SiteDescription, findings: Findings): string[] {
  if (!Array.isArray(declared) || declared.length > MOST_CAPABILITIES) {
    const fix = `Make it a list of up to ${MOST_CAPABILITIES}, like ['storage'].`
    findings.fault(['capabilities'], `has ${describeValue(declared)} as "capabilities". ${fix}`)
    return []
  }
  const capabilities = declared.map((each, index) => {
    const text = typeof each === 'string' ? each : quote(each)
    const read = readCapability(text, site)
    if ('capability' in read) return read.capability
    findings.fault(['capabilities', index], `asks for ${describeValue(each)}, ${read.fault}`)
    return text
  })
  return [...new Set(capabilities)]
}
