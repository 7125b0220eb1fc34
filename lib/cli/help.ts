/** The help texts of the arguments and options that several groups of commands have. */

export const URL_HELP = "the console's address (default: STANDIN_URL, the project's, the last login's)"
export const TENANT_HELP = "the tenant (default: STANDIN_TENANT, the project's, the last login's)"
export const FILE_HELP = 'the plugin: one file, or the entry of a project, which is packed first'
export const NO_PACK_HELP = 'send the file as it is, whatever it imports'
export const GRANT_HELP = 'grant a capability that the plugin asks for; repeatable'
export const SET_HELP = 'give a setting a value; repeatable'
