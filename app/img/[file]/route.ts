import { productPicture } from '@/shop/range'

export async function GET(_request: Request, { params }: { params: Promise<{ file: string }> }): Promise<Response> {
  const id = Number.parseInt((await params).file, 10)
  if (!(id > 0)) return new Response(null, { status: 404 })
  return new Response(productPicture(id), {
    headers: { 'content-type': 'image/svg+xml', 'cache-control': 'public, max-age=86400' },
  })
}
