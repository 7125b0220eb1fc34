export const dynamicParams = false
export const generateStaticParams = () => [{ id: 'known' }, { id: 'a/b' }, { id: 'über' }]
export default ({ children }) => children
