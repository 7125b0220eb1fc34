import { randomBytes } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { extname } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { problemResponse, StandinError } from '../common/errors.js'
import { distPath } from '../common/paths.js'

const FILES_PATH = '/standin/files/'

const CONTENT_TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
}

let names: string[] | undefined
const contents = new Map<string, Uint8Array<ArrayBuffer>>()

function builtFiles(): string[] {
  names ??= JSON.parse(readFileSync(distPath('console/files.json'), 'utf8')) as string[]
  return names
}

/** The build zips its largest file. It cannot be sent that way, since Next would zip it a second time. */
function contentOf(name: string): Uint8Array<ArrayBuffer> {
  const read = (): Uint8Array<ArrayBuffer> => readFileSync(distPath(`console/files/${name}`))
  const content = contents.get(name) ?? (name.endsWith('.gz') ? gunzipSync(read()) : read())
  contents.set(name, content)
  return content
}

/** Only what the build listed is ever read, so no part of a URL reaches the file system. */
function serveFile(name: string): Response {
  const stored = builtFiles().find((built) => built.replace(/\.gz$/, '') === name)
  if (!stored) return problemResponse(new StandinError('not-found', 'The console has no such file. Reload the page.'))
  return new Response(contentOf(stored), {
    headers: {
      'content-type': CONTENT_TYPES[extname(name)] ?? 'application/octet-stream',
      'cache-control': 'public, max-age=31536000, immutable',
      'x-content-type-options': 'nosniff',
    },
  })
}

/** Tenants' sites, which previews frame, can be on any domain. The nonce is for the styles that the editor adds. */
function contentSecurityPolicy(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "connect-src 'self'",
    'frame-src http: https:',
    "frame-ancestors 'none'",
    "form-action 'none'",
    "base-uri 'none'",
  ].join('; ')
}

function serveShell(pathname: string): Response {
  // Relative URLs hold under a host's `basePath`, which is not part of `pathname`.
  const folder = `.${'/..'.repeat(pathname.split('/').length - 2)}${FILES_PATH}`
  const url = (entry: string): string => folder + builtFiles().find((name) => name.startsWith(`${entry}-`))
  const nonce = randomBytes(16).toString('base64')
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>Standin</title>
<link rel="icon" href="${url('icon')}">
<link rel="stylesheet" href="${url('index')}" nonce="${nonce}">
<script type="module" src="${url('main')}"></script>
</head>
<body><div id="root"></div><noscript>The console needs JavaScript.</noscript></body>
</html>`
  return new Response(html, {
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'cache-control': 'no-store',
      'content-security-policy': contentSecurityPolicy(nonce),
      'referrer-policy': 'same-origin',
      'x-content-type-options': 'nosniff',
    },
  })
}

/** Answers everything under `/standin`. Nothing here is private: the console gets all its data from the API. */
export function serveConsole(request: Request): Response {
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    const refusal = problemResponse(new StandinError('method-not-allowed', 'The console answers only GET and HEAD.'))
    refusal.headers.set('allow', 'GET, HEAD')
    return refusal
  }
  const { pathname } = new URL(request.url)
  const response = pathname.startsWith(FILES_PATH) ? serveFile(pathname.slice(FILES_PATH.length)) : serveShell(pathname)
  return request.method === 'HEAD' ? new Response(null, response) : response
}
