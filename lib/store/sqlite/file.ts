/** The SQLite store's name in the data folder. SQLite keeps two more files beside it, ending in `-wal` and `-shm`. */
export const SQLITE_FILE = 'standin.db'
