export const dynamic = 'force-dynamic'
export default ({ children }) => children
