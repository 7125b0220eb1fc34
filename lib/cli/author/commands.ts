import { Argument, type Command, Option } from 'commander'
import { collect, lazy } from '../action.js'
import { FILE_HELP, GRANT_HELP, NO_PACK_HELP, SET_HELP, TENANT_HELP, URL_HELP } from '../help.js'
import { addSharedCommands } from '../shared/commands.js'

const LIBRARY = 'the file is a shared library, such as ratings@1.0.0'

function online(command: Command): Command {
  return command.option('--url <url>', URL_HELP).option('--tenant <slug>', TENANT_HELP)
}

function releasing(command: Command): Command {
  return online(command)
    .option('--point <id>', 'only at this point of the plugin; repeatable', collect)
    .option('--end-rollout', 'go ahead although a rollout is running, which ends it')
}

function activating(command: Command): Command {
  return releasing(command)
    .option('--grant <capability>', GRANT_HELP, collect)
    .option('--set <name=value>', SET_HELP, collect)
}

export function addAuthorCommands(program: Command): void {
  program
    .command('login')
    .description('Sign in to a site, and keep a token outside the project')
    .argument('[url]', "the console's address, such as https://admin.example.com")
    .option('--tenant <slug>', 'the tenant to work on, if you have several')
    .addOption(new Option('--token <token>', 'an API token; "-" reads it from standard input').conflicts('email'))
    .option('--email <address>', 'sign in with a password, which is asked for or read from standard input')
    .action(lazy(() => import('./login.js')))

  online(program.command('whoami'))
    .description('Show who you are signed in as, and on which site and tenant')
    .action(lazy(() => import('./whoami.js')))

  online(program.command('logout'))
    .description("Forget a site's logins, and revoke the tokens that login made")
    .option('--all', 'on every site')
    .action(lazy(() => import('./logout.js')))

  online(program.command('new'))
    .description("Write a working plugin for a point, with the site's types")
    .argument('<point>', 'the id of a point, such as login')
    .argument('[name]', "the plugin's name (default: my-<point>)")
    .action(lazy(() => import('./new.js')))

  online(program.command('types'))
    .description("Refresh the site's description, types and libraries in .standin")
    .action(lazy(() => import('./types.js')))

  program
    .command('check')
    .description("Give the server's own diagnostics for a file, offline")
    .argument('<file>', FILE_HELP)
    .option('--library <name@version>', LIBRARY)
    .option('--no-pack', NO_PACK_HELP)
    .action(lazy(() => import('./check.js')))

  online(program.command('dev'))
    .description('Preview a file on the real site, privately, at each save')
    .argument('<file>', FILE_HELP)
    .option('--path <path>', "the page to preview (default: the point's sample page)")
    .action(lazy(() => import('./dev.js')))

  program
    .command('pack')
    .description('Turn a project into one plugin file')
    .argument('<entry>', 'the file whose default export is the plugin')
    .option('-o, --out <file>', 'where to write it (default: dist/<entry>.jsx)')
    .action(lazy(() => import('./pack.js')))

  activating(program.command('push'))
    .description('Upload a file as a new version')
    .argument('<file>', FILE_HELP)
    .option('--activate', 'make it live at its points')
    .addOption(new Option('--library <name@version>', LIBRARY).conflicts('activate'))
    .option('--no-pack', NO_PACK_HELP)
    .action(lazy(() => import('./push.js')))

  online(program.command('list'))
    .description("List the tenant's plugins, the shared ones that it is offered, its points or libraries")
    .addArgument(new Argument('[what]').choices(['plugins', 'shared', 'points', 'libraries']).default('plugins'))
    .action(lazy(() => import('./list.js')))

  activating(program.command('activate'))
    .description('Make a version live at its points')
    .argument(
      '<plugin>',
      'name for the newest version, name@3 for that one, name@latest to follow new ones; shared:name for a shared plugin',
    )
    .action(lazy(() => import('./activate.js')))

  releasing(program.command('deactivate'))
    .description('Take a plugin off the points where it is live')
    .argument('<plugin>', "the plugin's name")
    .action(lazy(() => import('./deactivate.js')))

  online(program.command('rollback'))
    .description("Make a point's previous activation live again")
    .argument('<point>', 'the id of the point')
    .action(lazy(() => import('./rollback.js')))

  online(program.command('logs'))
    .description("Print the plugins' logs")
    .argument('[plugin]', "only this plugin's")
    .option('-f, --follow', 'go on printing new entries')
    .option('--point <id>', 'only at this point')
    .addOption(new Option('--level <level>', 'this level and above').choices(['debug', 'info', 'warn', 'error']))
    .option('--search <text>', 'only entries with this text')
    .option('-n, --limit <number>', 'how many past entries, up to 200', '50')
    .action(lazy(() => import('./logs.js')))

  addSharedCommands(program)
}
