import type { Command } from 'commander'
import { print, type Report } from './terminal.js'

/** Gets the command's arguments, then its options. One that prints as it goes returns no report. */
type Run = (...input: never[]) => Report | Promise<Report | undefined>

/** A command's module is imported only when it runs, so `--help` loads no compiler and `push` no database driver. */
export function lazy(load: () => Promise<{ run: Run }>): (this: Command) => Promise<void> {
  return async function () {
    const options = this.optsWithGlobals()
    const { run } = await load()
    const report = await run(...([...this.processedArgs, options] as never[]))
    if (!report) return
    print(report, options)
    process.exitCode = report.exitCode
  }
}

/** For an option that may be given several times. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value]
}
