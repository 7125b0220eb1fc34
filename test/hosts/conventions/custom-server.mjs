// A server of the host's own, which tells Next neither its port nor its address.
import { createServer } from 'node:http'
import next from 'next'

const port = Number(process.env.PORT)
delete process.env.PORT
const app = next({ dev: false })
await app.prepare()
createServer(app.getRequestHandler()).listen(port, '127.0.0.1')
