export const GET = () => Response.json(['first'])
export const POST = async (request) => Response.json({ posted: await request.text() })
