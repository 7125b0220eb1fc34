/** The methods of `Date` that depend on the time zone, which the worker runs for a guest. */
const FIELDS = ['FullYear', 'Year', 'Month', 'Date', 'Hours', 'Minutes', 'Seconds', 'Milliseconds']

export const DATE_GETTERS = [...FIELDS, 'Day', 'TimezoneOffset'].map((field) => `get${field}`)
export const DATE_SETTERS = FIELDS.map((field) => `set${field}`)
export const DATE_TEXTS = ['toString', 'toDateString', 'toTimeString']
