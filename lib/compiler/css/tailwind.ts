/** Runs Tailwind's own compiler. It is given no way to read a file or to load code, unless `standin pack` brings one. */
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type { compile } from 'tailwindcss'
import { findImports } from '../../css/imports.js'
import { COMMENT, STRING } from '../../css/tidy.js'

export type TailwindOptions = NonNullable<Parameters<typeof compile>[1]>

const OWN_SHEET = /^tailwindcss(?:\/(index|theme|preflight|utilities)(?:\.css)?)?$/
const DIRECTIVE = /@(tailwind|apply|theme|utility|variant|custom-variant|plugin|config|source|reference)(?![\w-])/
const NOT_CODE = new RegExp(`${COMMENT}|${STRING}`, 'g')
const LONGEST_CLASS = 500

/** A class may hold one kind of quote inside another, as in `after:content-['*']`, so the text is cut in several ways. */
const SEPARATORS = [/[\s"]/, /[\s']/, /[\s`]|\$\{/, /[\s"'`\\]/, /[^\w:/.%!@*-]/, /[^\w-]/]

export const isTailwindSheet = (target: string): boolean => OWN_SHEET.test(target)

export const importsTailwind = (css: string): boolean => findImports(css).some(({ target }) => isTailwindSheet(target))

/** The first at-rule that only Tailwind understands. A browser would skip it in silence. */
export function tailwindDirective(css: string): string | undefined {
  return DIRECTIVE.test(css) ? DIRECTIVE.exec(css.replace(NOT_CODE, ''))?.[0] : undefined
}

/** One of the four stylesheets in Tailwind's package, which is part of Standin's own installation. */
export function ownSheet(target: string): { path: string; base: string; content: string } | undefined {
  const found = OWN_SHEET.exec(target)
  if (!found) return undefined
  const path = `tailwindcss/${found[1] ?? 'index'}.css`
  return { path, base: '', content: readFileSync(createRequire(import.meta.url).resolve(path), 'utf8') }
}

/**
 * Every piece of the texts that could be a class name. Tailwind's compiler ignores those that are not, as it does with
 * its own scanner.
 */
export function candidatesIn(texts: string[]): string[] {
  const found = new Set<string>()
  for (const word of new Set(texts.flatMap((text) => text.split(/\s+/)))) {
    for (const separator of SEPARATORS) {
      for (const piece of word.split(separator)) if (piece && piece.length <= LONGEST_CLASS) found.add(piece)
    }
  }
  return [...found]
}

const FROM_MEMORY: TailwindOptions = {
  async loadStylesheet(target) {
    return ownSheet(target) ?? Promise.reject(new Error(`"${target}" is another file. Bundle it with "standin pack"`))
  },
  async loadModule(target, _base, kind) {
    throw new Error(`@${kind} "${target}" would load code. "standin pack" runs it on your own machine`)
  },
}

/** Rejects with Tailwind's own error. */
export async function startTailwind(css: string, options: TailwindOptions = FROM_MEMORY): ReturnType<typeof compile> {
  if (/@tailwind\s+(base|components)\b/.test(css.replace(NOT_CODE, ''))) {
    throw new Error(
      'these @tailwind lines are of version 3. Replace them with @import "tailwindcss", or run Tailwind 3 first and use the CSS that it writes',
    )
  }
  return (await import('tailwindcss')).compile(css, options)
}
