export default () => ({ name: 'The host' })
