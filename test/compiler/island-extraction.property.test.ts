import { transform } from 'esbuild'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { propertyRuns } from '../support/property'
import { compileSource, exportsOf, renderIsland, textOf } from './support'

/** Expressions that give the text of the top-level function `name`. */
const USES = [
  (name: string) => `${name}()`,
  (name: string) => `({ ${name} }).${name}()`,
  (name: string) => `Object.keys({ [${name}()]: 1 })[0]`,
  (name: string) => `((a = ${name}) => { var ${name}; return a() })()`,
  (name: string) => `(() => { { let ${name} } return ${name}() })()`,
  (name: string) => `(() => { const { a = ${name} } = {}; return a() })()`,
  (name: string) => `(() => { switch (${name}) { case 0: let ${name} } return '' })()`,
  (name: string) => `new (class { a = ${name}() })().a`,
  (name: string) => `(<${name} />).type()`,
]

/** Expressions that spell `name` without meaning the top-level one. */
const DECOYS = [
  (name: string) => `((${name}) => ${name})('')`,
  (name: string) => `(({ a: [...${name}] }) => ${name}.join())({ a: [] })`,
  (name: string) => `({ ${name}: '' }).${name}`,
  (name: string) => `(() => { if (0) { var ${name} } return ${name} ?? '' })()`,
  (name: string) => `(() => { return ${name}(); function ${name}() { return '' } })()`,
  (name: string) => `(function ${name}() { return ${name} && '' })()`,
  (name: string) => `(class ${name} { static a() { return ${name} && '' } }).a()`,
  (name: string) => `(() => { try { throw '' } catch (${name}) { return ${name} } })()`,
  (name: string) => `(() => { for (const ${name} of ['']) return ${name} })()`,
  (name: string) => `(() => { ${name}: for (;;) break ${name}; return '' })()`,
  (name: string) => `('' as unknown as typeof ${name})`,
  (name: string) => `(<i ${name}="" />).props.${name}`,
]

const FORMS = [
  (name: string, value: string) => `const ${name} = () => ${value};`,
  (name: string, value: string) => `export function ${name}() { return ${value} }`,
  (name: string, value: string) => `var ${name}a = 'SECRET', ${name} = () => ${value}, ${name}b = 'SECRET';`,
  (name: string, value: string) => `let ${name}; ${name} = () => ${value}, String('SECRET');`,
  (name: string, value: string) => `const [${name}] = [() => ${value}]; /* SECRET */`,
]

const mention = fc.record({ target: fc.nat(), isUse: fc.boolean(), way: fc.nat() })
const declaration = fc.record({ form: fc.constantFrom(...FORMS), mentions: fc.array(mention, { maxLength: 3 }) })

test('the script holds exactly the declarations that an island reaches, and renders the same', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(declaration, { minLength: 1, maxLength: 8 }),
      fc.boolean(),
      async (declarations, minify) => {
        const reaches: Set<number>[] = []
        const lines = declarations.map(({ form, mentions }, index) => {
          reaches.push(new Set([index]))
          const terms = (index ? mentions : []).map(({ target, isUse, way }) => {
            const ways = isUse ? USES : DECOYS
            if (isUse) for (const each of reaches[target % index]) reaches[index].add(each)
            return ways[way % ways.length](`D${target % index}`)
          })
          return form(`D${index}`, [`'marker${index}.'`, ...terms].join(' + '))
        })
        const last = declarations.length - 1
        const written = `import { island } from 'standin/plugin'
${lines.join('\n')}
export const A = island(() => D${last}())
export default {}`
        const options = {
          loader: 'tsx',
          jsx: 'automatic',
          format: 'esm',
          minifyIdentifiers: true,
          minifyWhitespace: true,
        } as const
        const compiled = await compileSource(minify ? (await transform(written, options)).code : written)

        const script = textOf(compiled.browser?.script)
        const onServer: () => string = (await exportsOf(compiled)).A
        expect(renderIsland(compiled, compiled.browser?.islands[0] ?? '')).toBe(onServer())
        expect(script).not.toContain('SECRET')
        expect(new Set([...script.matchAll(/marker(\d)/g)].map(([, index]) => Number(index)))).toEqual(reaches[last])
      },
    ),
    propertyRuns(100),
  )
})
