import type { Comment, Node, Program } from 'oxc-parser'
import type { Diagnostic } from '../../common/errors.js'
import { locator, type Place } from '../diagnostics.js'
import { definitionFields, type Field } from './definition.js'
import { type ImportOf, importResolver } from './imported.js'
import { parse } from './parse.js'
import { type OuterNames, outerNames } from './scope.js'

/** A parsed file, with what every later step wants to know of it. */
export interface Module extends OuterNames {
  filename: string
  source: string
  program: Program
  comments: Comment[]
  definition: Field[]
  importOf: ImportOf
  locate(offset: number): Place
}

export function readModule(filename: string, source: string): Module {
  const { program, comments } = parse(filename, source)
  const names = outerNames(program)
  return {
    ...names,
    filename,
    source,
    program,
    comments,
    definition: definitionFields(program),
    importOf: importResolver(program, names.references),
    locate: locator(source),
  }
}

export function diagnosticAt(module: Module, { start }: Pick<Node, 'start'>, message: string): Diagnostic {
  return { ...module.locate(start), message }
}
