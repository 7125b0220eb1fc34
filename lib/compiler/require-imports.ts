import { parseSync, type StaticImport } from 'oxc-parser'

/** The parameter by which compiled code gets its modules. Plugins have no `require` of their own. */
export const REQUIRE = '$standinRequire'

/**
 * Turns the imports of esbuild's output into constants, keeping every line where it was. Constants are quicker in the
 * guest than the getters that esbuild's own CommonJS output reads on each use.
 */
export function requireImports(code: string): string {
  const { staticImports } = parseSync('bundle.js', code, { sourceType: 'module' }).module
  let result = ''
  let done = 0
  for (const each of staticImports) {
    const lineEnds = code.slice(each.start, each.end).replace(/[^\n]+/g, '')
    result += code.slice(done, each.start) + constants(each) + lineEnds
    done = each.end
  }
  return result + code.slice(done)
}

function constants({ moduleRequest, entries }: StaticImport): string {
  const module = `${REQUIRE}(${JSON.stringify(moduleRequest.value)})`
  const declarations = entries.map(({ importName: { kind, name }, localName }) => {
    if (kind === 'NamespaceObject') return `const ${localName.value}=${module};`
    if (kind === 'Default' || name === 'default') return `const ${localName.value}=${module}.default??${module};`
    return `const ${localName.value}=${module}[${JSON.stringify(name)}];`
  })
  return declarations.join('')
}
