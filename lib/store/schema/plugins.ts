import { index, integer, primaryKey, text, uniqueIndex } from 'drizzle-orm/sqlite-core'
import type { Diagnostic } from '../../common/errors.js'
import type { GuestProgram, LibraryPin } from '../../compiler/types.js'
import type { Manifest } from '../../inspect/types.js'
import { bytes, CASCADE, id, json, now, table } from './columns.js'
import { tenantId } from './tenants.js'

/** A row outlives the plugin's versions, so that no number is given twice. */
export const plugins = table(
  'plugins',
  { tenantId: tenantId().notNull(), name: text().notNull(), lastNumber: integer().notNull() },
  (row) => [primaryKey({ columns: [row.tenantId, row.name] })],
)

export const versions = table(
  'versions',
  {
    id: id(),
    tenantId: tenantId().notNull(),
    name: text().notNull(),
    /** Null for the current save of a draft. */
    number: integer(),
    filename: text().notNull(),
    /** A hash of the source and of the libraries that it was compiled with. */
    hash: text().notNull(),
    bytes: integer().notNull(),
    manifest: json<Manifest>().notNull(),
    warnings: json<Diagnostic[]>().notNull(),
    createdBy: text().notNull(),
    createdAt: now(),
  },
  (row) => [uniqueIndex('standin_versions_number').on(row.tenantId, row.name, row.number)],
)

const versionId = () =>
  text()
    .notNull()
    .references(() => versions.id, CASCADE)

/** The source and compiled form of a version. They are large, so they are kept apart from what listings read. */
export const programs = table(
  'programs',
  {
    versionId: versionId().primaryKey(),
    tenantId: tenantId().notNull(),
    /** The compiled form is null after an import, until the version is first needed. */
    compilerVersion: text(),
    compiled: json<GuestProgram>(),
    bytecode: bytes(),
    source: text().notNull(),
  },
  (row) => [index('standin_programs_tenant').on(row.tenantId)],
)

export const assets = table(
  'assets',
  {
    versionId: versionId(),
    tenantId: tenantId().notNull(),
    name: text().notNull(),
    contentType: text().notNull(),
    content: bytes().notNull(),
  },
  (row) => [
    primaryKey({ columns: [row.versionId, row.name] }),
    index('standin_assets_name').on(row.tenantId, row.name),
  ],
)

export const drafts = table(
  'drafts',
  {
    id: id(),
    tenantId: tenantId().notNull(),
    name: text().notNull(),
    /** The id of an account. Empty for the admin token. */
    author: text().notNull(),
    versionId: versionId().unique(),
    expiresAt: integer().notNull(),
  },
  (row) => [uniqueIndex('standin_drafts_author').on(row.tenantId, row.name, row.author)],
)

export const libraries = table(
  'libraries',
  {
    tenantId: tenantId().notNull(),
    name: text().notNull(),
    version: text().notNull(),
    filename: text().notNull(),
    bytes: integer().notNull(),
    libraries: json<LibraryPin[]>().notNull(),
    createdBy: text().notNull(),
    createdAt: now(),
    source: text().notNull(),
  },
  (row) => [primaryKey({ columns: [row.tenantId, row.name, row.version] })],
)

/** The contents that were taken from the drop folder, so that a file found at a later start is not taken again. */
export const drops = table(
  'drops',
  { tenantId: tenantId().notNull(), hash: text().notNull(), modifiedAt: integer().notNull() },
  (row) => [primaryKey({ columns: [row.tenantId, row.hash] })],
)
