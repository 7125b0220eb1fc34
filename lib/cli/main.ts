#!/usr/bin/env node
import { readFileSync } from 'node:fs'
import { Command, CommanderError } from 'commander'
import { distPath } from '../common/paths.js'
import { addAuthorCommands } from './author/commands.js'
import { EXIT, EXIT_HELP, failureReport } from './failure.js'
import { addHostCommands } from './host/commands.js'
import { addOperatorCommands } from './operator/commands.js'
import { addPlatformCommands } from './platform/commands.js'
import { print, printable } from './terminal.js'

const json = process.argv.includes('--json')

const program = new Command('standin')
  .description('Page overrides for multi-tenant Next.js sites')
  .version(JSON.parse(readFileSync(distPath('../package.json'), 'utf8')).version)
  .option('--json', 'print JSON, and nothing else, on standard output')
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: (text, write) => write(text.split('\n').map(printable).join('\n')) })
  .showHelpAfterError('Add --help to see how it is used.')
  .addHelpText('after', EXIT_HELP)
  .exitOverride()

addAuthorCommands(program.commandsGroup('For plugin authors:'))
addPlatformCommands(program.commandsGroup('For platform admins:'))
addHostCommands(program.commandsGroup('For hosts:'))
addOperatorCommands(program.commandsGroup('For operators:'))
program.commandsGroup('Help:').helpCommand(true)

// A reader that has seen enough, as in `standin logs --follow | head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
  process.exit()
})

try {
  await program.parseAsync()
} catch (error) {
  if (!(error instanceof CommanderError)) {
    const report = failureReport(error)
    print(report, { json })
    process.exitCode = report.exitCode
  } else if (error.exitCode !== 0) {
    if (json) print({ json: { error: { code: 'bad-request', detail: error.message } }, lines: [] }, { json })
    process.exitCode = EXIT.usage
  }
}
