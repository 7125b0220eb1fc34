import type { Command } from 'commander'
import { lazy } from '../action.js'

export function addHostCommands(program: Command): void {
  program
    .command('init')
    .description('Wire Standin into the Next.js application in this folder')
    .action(lazy(() => import('./init/init.js')))

  program
    .command('point')
    .description('Declare points')
    .command('add')
    .description('Declare a point for an existing page, and make the page extensible')
    .argument('<route>', 'as the folders of app spell it, such as /login or "/products/[id]"')
    .option('--id <id>', "the point's id (default: made from the route)")
    .action(lazy(() => import('./point/add.js')))

  program
    .command('sync')
    .description('Remove the ~override routes that version 0.1 wrote')
    .option('--check', 'name them, and remove nothing')
    .action(lazy(() => import('./sync.js')))

  program
    .command('doctor')
    .description('Name what is miswired, and the live plugins that this code would break')
    .option('--no-trial', 'leave out the trial of the live plugins, which reads the store')
    .action(lazy(() => import('./doctor/doctor.js')))
}
