import type { Node, Program } from 'oxc-parser'
import { pluginExport } from '../syntax/imported.js'
import type { Module } from '../syntax/module.js'
import { stringValue, walk } from '../syntax/nodes.js'

export function clientDirective({ body }: Program): Node | undefined {
  return body.find((node) => 'directive' in node && node.directive === 'use client')
}

function usesIslands({ program, importOf }: Module): boolean {
  let found = false
  walk(program, (node) => {
    found ||= pluginExport(importOf, node) === 'island'
    return !found
  })
  return found
}

/** A plugin file with `island()` has said which components are public, so there the directive publishes no others. */
export function isClientFile(module: Module): boolean {
  return clientDirective(module.program) !== undefined && !usesIslands(module)
}

/** A guess from the source. Only running the file shows its capabilities for certain. */
export function seemsToAskForBrowser({ definition }: Module): boolean {
  return definition.some(({ path, value }) => path[0] === 'capabilities' && stringValue(value) === 'browser')
}
