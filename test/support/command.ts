import { spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { onTestFinished } from 'vitest'

const MAIN = resolve('dist/cli/main.js')

/** The settings of whoever runs the tests must not reach a command, least of all `restore`. */
export function cleanEnv(env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(STANDIN_|DATABASE_URL$|NODE_ENV$)/i.test(name))
  return { ...Object.fromEntries(inherited), ...env }
}

export function writeFiles(root: string, files: Record<string, string | Uint8Array>) {
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, file)), { recursive: true })
    writeFileSync(join(root, file), content)
  }
}

/** A temporary folder, with credentials of its own, in which to run the built command. It lasts for one test. */
export function workspace(files = {}, env = {}) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'standin-command-')))
  const root = join(home, 'project')
  mkdirSync(root)
  writeFiles(root, files)
  onTestFinished(() => rmSync(home, { recursive: true, force: true }))

  function start(args: string[], { input = '', cwd = '.', env: more = {} } = {}) {
    const child = spawn(process.execPath, [MAIN, ...args], {
      cwd: join(root, cwd),
      env: cleanEnv({ XDG_CONFIG_HOME: join(home, 'config'), ...env, ...more }),
    })
    const output = { stdout: '', stderr: '' }
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text))
    child.stdin.on('error', () => {}).end(input)
    const ended = once(child, 'close').then(([code]) => ({ code, ...output }))
    onTestFinished(() => void child.kill('SIGKILL'))
    return {
      output,
      ended,
      /** The lines that `--json` has printed so far. */
      events: () =>
        output.stdout
          .split('\n')
          .slice(0, -1)
          .map((line) => JSON.parse(line)),
      interrupt: () => child.kill('SIGINT') && ended,
    }
  }

  const run = (args: string[], options?) => start(args, options).ended
  return {
    root,
    credentials: join(home, 'config/standin/credentials.json'),
    start,
    run,
    /** Runs with `--json`, and gives what it printed beside `exit`. */
    async json(args: string[], options?) {
      const { code, stdout } = await run([...args, '--json'], options)
      return { exit: code, ...JSON.parse(stdout) }
    },
    /** Runs a command that must succeed, and gives its output. */
    async must(args: string[], options?) {
      const { code, stdout, stderr } = await run(args, options)
      if (code !== 0) throw new Error(`standin ${args.join(' ')} exited with ${code}:\n${stdout}${stderr}`)
      return stdout
    },
    write: (more) => writeFiles(root, more),
    read: (file: string) => readFileSync(join(root, file), 'utf8'),
    has: (file: string) => existsSync(join(root, file)),
    /** Every file's content, to compare before and after. */
    snapshot() {
      const entries = readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile())
      const paths = entries.map(({ parentPath, name }) => join(parentPath, name))
      return Object.fromEntries(paths.map((path) => [path.slice(root.length + 1), readFileSync(path, 'latin1')]))
    },
    /** Makes this checkout, as `standin`, and some of its packages importable here. */
    install(...names: string[]) {
      for (const name of names) {
        mkdirSync(dirname(join(home, 'node_modules', name)), { recursive: true })
        symlinkSync(resolve(name === 'standin' ? '.' : `node_modules/${name}`), join(home, 'node_modules', name))
      }
    },
  }
}
