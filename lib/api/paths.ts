export const API_PATH = '/api/standin/v1'
export const ASSETS_PATH = '/api/standin/assets'
export const MEDIA_PATH = `${ASSETS_PATH}/media`
export const CONSOLE_PATH = '/standin'
