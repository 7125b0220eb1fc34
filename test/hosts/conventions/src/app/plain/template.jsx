export default ({ children }) => <div title="template">{children}</div>
