/** What a browser posts when a plugin's script throws. Anyone can send one. */
export interface CrashReport {
  message: string
  /** Places in the script, innermost first. Both numbers count from 1. */
  frames: [line: number, column: number][]
}

/** A report goes to the script's own address with this added. */
export const CRASH_PATH = '/crash'
export const LONGEST_CRASH_MESSAGE = 500
export const MOST_CRASH_FRAMES = 20

/** The guest's module that loads a script for browsers. Only the trial at upload asks for it. */
export const TRIAL_MODULE = 'standin/trial'

/**
 * Null when the script loaded. `hasGuessed` says that it had used the pretend browser before it threw, so a real one
 * may not throw.
 */
export type ScriptTrial = { message: string; stack: string; hasGuessed: boolean } | null

/** Among the sources of a script's map, this comes before the name of a package or a shared library. */
export const OWNER_PREFIX = 'package:'
