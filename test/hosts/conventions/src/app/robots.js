export default () => ({ rules: { userAgent: '*', allow: '/' } })
