import type { Command } from 'commander'
import { collect, lazy } from '../action.js'

const REPLACE = 'go ahead although the database has data, which is then lost'

export function addOperatorCommands(program: Command): void {
  program
    .command('migrate')
    .description("Create or update the store's tables, for servers whose database role may not")
    .argument('[url]', 'the PostgreSQL database, as a role that may change tables (default: STANDIN_DATABASE_URL)')
    .option('--grant <role>', 'let this role read and write the rows; can be repeated', collect)
    .action(lazy(() => import('./migrate.js')))

  program
    .command('backup')
    .description('Copy the whole store to a file, while the servers run')
    .argument('<file>', 'the new file')
    .action(lazy(() => import('./backup.js')))

  program
    .command('restore')
    .description('Fill the store from a backup')
    .argument('<file>', 'a file made by "standin backup"')
    .option('--replace', REPLACE)
    .action(lazy(() => import('./restore.js')))

  program
    .command('export')
    .description('Write one tenant to a file')
    .argument('<tenant>', "the tenant's slug")
    .argument('<file>', 'the new file')
    .action(lazy(() => import('./export.js')))

  program
    .command('import')
    .description('Add a tenant from a file')
    .argument('<file>', 'a file made by "standin export"')
    .option('--as <slug>', 'under another slug')
    .addHelpText('after', '\nIf the file comes from a site with another secret, give that in STANDIN_SOURCE_SECRET.')
    .action(lazy(() => import('./import.js')))

  program
    .command('move-to-postgres')
    .description("Copy the data folder's SQLite store into PostgreSQL")
    .argument('[url]', 'an empty PostgreSQL database (default: STANDIN_DATABASE_URL)')
    .option('--replace', REPLACE)
    .addHelpText('after', '\nStop the servers first: what they write during the copy stays behind.')
    .action(lazy(() => import('./move-to-postgres.js')))

  program
    .command('rotate-secret')
    .description('Encrypt the secret settings under a new secret')
    .addHelpText('after', '\nWhere STANDIN_SECRET is set, give the new secret in STANDIN_NEW_SECRET.')
    .action(lazy(() => import('./rotate-secret.js')))
}
