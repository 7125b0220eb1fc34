export const contentType = 'image/svg+xml'

export default () =>
  new Response('<svg xmlns="http://www.w3.org/2000/svg"/>', { headers: { 'content-type': contentType } })
