export default function DocsLayout({ children }) {
  return <article title="docs layout">{children}</article>
}
