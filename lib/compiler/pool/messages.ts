import type { Diagnostic, ErrorCode } from '../../common/errors.js'
import type { Compiled, CompileInput, Libraries, LibraryPin, Style, StyleInput } from '../types.js'

export interface Tasks {
  compile: { input: CompileInput; output: Compiled }
  style: { input: StyleInput; output: Style }
}

export type Task = { [Name in keyof Tasks]: { name: Name; input: Tasks[Name]['input'] } }[keyof Tasks]

/** A child asks one question at a time, and waits for the answer. */
export type Question = { type: 'versions'; name: string } | { type: 'read'; pin: LibraryPin }

export type ToChild =
  { type: 'task'; task: Task } | { type: 'answer'; value: Awaited<ReturnType<Libraries[keyof Libraries]>> }

export type Result =
  { type: 'done'; output: unknown } | { type: 'refused'; code: ErrorCode; message: string; diagnostics: Diagnostic[] }

/** A process that `isSpent` is replaced. */
export type FromChild = Question | { type: 'ready' } | (Result & { isSpent: boolean })
