/**
 * Stored beside each compiled form, which is rebuilt from its source when this differs. Raise it with every change to
 * what the compiler emits, the format of templates included.
 */
export const COMPILER_VERSION = '3'
