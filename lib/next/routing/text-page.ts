interface TextPage {
  status: number
  text: string
}

export const UNKNOWN_HOST: TextPage = { status: 404, text: 'There is no site at this address. Check its spelling.' }
export const SUSPENDED: TextPage = { status: 503, text: 'This site is not available at the moment.' }

export function textPage({ status, text }: TextPage): Response {
  return new Response(`${text}\n`, {
    status,
    headers: { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-store' },
  })
}
