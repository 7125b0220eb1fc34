import { z } from 'zod'
import { AnyObject, Diagnostic, Time } from './common.js'
import { PointKind } from './tenants.js'

export const UploadQuery = z.strictObject({
  filename: z.string().min(1).max(255).describe('Its extension tells the language, as in `login.tsx`.'),
})

const LibraryPin = z.object({ name: z.string(), version: z.string() })

const Manifest = z
  .object({
    name: z.string(),
    description: z.string(),
    settings: z.record(z.string(), AnyObject),
    capabilities: z.array(z.string()),
    points: z.record(
      z.string(),
      z.object({
        kind: PointKind,
        hasAction: z.boolean(),
        wholePage: z.boolean().optional(),
        reuseSeconds: z.int().optional(),
        when: AnyObject.optional(),
      }),
    ),
    anyPage: z
      .object({ hostActions: z.array(z.string()), wholePage: z.boolean() })
      .optional()
      .describe('Of an HTML file that names no points: it can stand at any page point that offers these.'),
    libraries: z.array(LibraryPin),
    style: z
      .object({
        asset: z.string(),
        scope: z.string(),
        names: z
          .object({ keyframes: z.array(z.string()), families: z.array(z.string()), properties: z.array(z.string()) })
          .optional()
          .describe("The global names in the plugin's CSS, which get the scope as a suffix."),
        isolated: z.boolean().optional().describe("Whether the host's styles are undone inside the plugin."),
        inBrowser: z.boolean().optional().describe("Whether styles that the plugin's script adds are scoped too."),
      })
      .nullable(),
    browser: z
      .object({
        asset: z.string(),
        islands: z.array(z.string()),
        declarations: z.array(z.object({ name: z.string(), line: z.int() })),
        packages: z.array(z.object({ name: z.string(), bytes: z.int() })).optional(),
      })
      .nullable()
      .describe("What is sent to visitors' browsers."),
  })
  .meta({ id: 'Manifest' })

const stored = { filename: z.string(), bytes: z.int(), createdAt: Time, createdBy: z.string() }

export const Version = z
  .object({ name: z.string(), version: z.int(), ...stored, manifest: Manifest, warnings: z.array(Diagnostic) })
  .meta({ id: 'Version' })
export type Version = z.input<typeof Version>

export const Plugin = z
  .object({
    name: z.string(),
    latest: Version,
    versions: z.array(z.object({ version: z.int(), ...stored })).describe('Newest first.'),
    live: z.array(z.object({ point: z.string(), version: z.int() })).describe('Where visitors get it now.'),
  })
  .meta({ id: 'Plugin' })
export type Plugin = z.input<typeof Plugin>

export const Library = LibraryPin.extend({ ...stored, libraries: z.array(LibraryPin) }).meta({ id: 'Library' })
export type Library = z.input<typeof Library>

export const PreviewLink = z
  .object({
    url: z.string().describe("The page on the tenant's site, with the preview."),
    liveUrl: z.string().describe('The same page as visitors get it.'),
    token: z.string().describe('Add it as `?standin-preview=` to any other page of the site.'),
    expiresAt: Time,
  })
  .meta({ id: 'PreviewLink' })
export type PreviewLink = z.input<typeof PreviewLink>

export const Draft = z
  .object({ name: z.string(), manifest: Manifest, warnings: z.array(Diagnostic), preview: PreviewLink })
  .meta({ id: 'Draft' })
export type Draft = z.input<typeof Draft>
