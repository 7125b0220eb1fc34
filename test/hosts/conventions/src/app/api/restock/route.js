import { revalidatePath } from 'next/cache'

export async function POST(request) {
  const { level, revalidate } = await request.json()
  globalThis.stockLevel = level
  if (revalidate) revalidatePath(...revalidate)
  return new Response(null, { status: 204 })
}
