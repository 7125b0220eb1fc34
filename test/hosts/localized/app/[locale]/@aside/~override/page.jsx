// Written by `standin sync`. Commit it, and do not edit it.
export { default } from '../page'
