import { expect, test } from 'vitest'
import { inspect } from './support.js'

/** As `standin pack` writes it. `jsx` is on line 9. */
const packed = (inner, jsx) => `import { jsx } from 'react/jsx-runtime'; import { forwardRef, memo } from 'react'
import { Form, Original } from 'standin/plugin'
// ../node_modules/.pnpm/base@1/node_modules/base/index.js
var Base = memo(forwardRef((props, ref) => ${inner}))
// ../node_modules/@acme/kit/button.js
var Button = ({ label }) => jsx(Base, { children: label })
// page.tsx
const Panel = () => <section>
  ${jsx}
</section>
export default { name: 'a', points: { login: { component: () => <Panel /> } } }`

const warningsOf = async (inner, jsx) => (await inspect(packed(inner, jsx))).warnings

test.each([
  ['jsx("b", { tone: "loud", ...props })', /unknown attribute "tone"/],
  ['jsx("b", { onClick() {}, ...props })', /handler onClick/],
])('a warning about %s names the component that the author wrote, its package and its line', async (inner, text) => {
  const warnings = await warningsOf(inner, '<Button label="a" /><Original />')

  expect(warnings).toEqual([{ line: 9, column: 4, message: expect.stringMatching(text) }])
  expect(warnings[0].message).toMatch(/It comes from <Button> of @acme\/kit\.$/)
})

test('a refusal does too', async () => {
  await expect(warningsOf('jsx("object", {})', '<Button />')).rejects.toThrow(/^a\.tsx:9:4 .*<Button> of @acme\/kit\.$/)
})

test("the author's own element is not blamed on the package that it is passed to", async () => {
  const [warning] = await warningsOf('props.children', '<Button label={<i {...{ tone: "a" }} />} /><Original />')
  expect(warning).toMatchObject({ line: 9, message: expect.stringMatching(/It comes from <Panel>\.$/) })
})

test('a page that offers none of its point’s actions is warned of', async () => {
  const [{ message }] = await warningsOf('null', '<form method="post"><input name="email" /></form>')
  expect(message).toMatch(/offers none of the actions of "login" \(signIn\).*<Form action="signIn">/)
})

test.each([
  '<Form action="signIn" />',
  '<Form action={["signIn"][0]} />',
  '{Date.now() < 0 && <Form action="signIn" />}',
])('a page with %s is not', async (jsx) => expect(await warningsOf('null', jsx)).toEqual([]))
