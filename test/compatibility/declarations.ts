import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parseSync } from 'oxc-parser'

const namesOf = (node) => (node.declarations ?? [node]).flatMap(({ id }) => id?.name ?? [])

/** A declaration file's own declarations, and where its imported and re-exported names come from. */
function read(file) {
  const source = readFileSync(file, 'utf8')
  const [own, elsewhere, exported] = [new Map(), new Map(), []]
  for (const statement of parseSync(file, source).program.body) {
    const node = statement.declaration ?? statement
    const isExport = statement.type === 'ExportNamedDeclaration'
    for (const name of namesOf(node)) own.set(name, source.slice(node.start, node.end))
    if (isExport) exported.push(...namesOf(node), ...statement.specifiers.map((each) => each.exported.name))
    if (!statement.source?.value.startsWith('.')) continue
    const from = join(dirname(file), statement.source.value.replace(/\.js$/, '.d.ts'))
    for (const { local, imported, exported } of statement.specifiers) {
      elsewhere.set((exported ?? local).name, [from, (imported ?? local).name])
    }
  }
  return { own, elsewhere, exported }
}

/** The names that an entry point exports, and the text of every declaration that they lead to, without comments. */
export function declarationsOf(entry) {
  const found = new Map()
  function follow(file, name) {
    const { own, elsewhere } = read(file)
    if (elsewhere.has(name)) return follow(...elsewhere.get(name))
    if (!own.has(name) || found.has(`${name} ${file}`)) return
    const text = own.get(name).replace(/\s*\/\*.*?\*\//gs, '')
    found.set(`${name} ${file}`, text)
    for (const word of new Set(text.replace(/'.*?'/g, '').match(/\w+/g))) {
      if (own.has(word) || elsewhere.has(word)) follow(file, word)
    }
  }
  const { exported } = read(entry)
  for (const name of exported) follow(entry, name)
  return { exported: exported.sort(), declarations: [...found.values()] }
}
