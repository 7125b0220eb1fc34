/** Ends a compiler's process together with esbuild's. Windows has no groups, but ends the children of a process itself. */
export function killGroup(pid: number): void {
  try {
    process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL')
  } catch {
    // It has ended already.
  }
}
