export { register } from 'standin/next/instrumentation'
