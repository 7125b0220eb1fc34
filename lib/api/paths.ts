export const API_PATH = '/api/standin/v1'
export const ASSETS_PATH = '/api/standin/assets'
export const CONSOLE_PATH = '/standin'
