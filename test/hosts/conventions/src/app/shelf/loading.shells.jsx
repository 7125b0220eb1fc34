export { default } from '../slow/loading'
