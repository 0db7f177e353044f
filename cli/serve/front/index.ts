// This runs in workerd, in front of the Worker, and does what Cloudflare's edge would: it says who the client is.
import { bareAddress, TrustedProxies } from './proxies.ts'
import { unavailableReply } from './unavailable.ts'

interface FrontEnv {
  WORKER: { fetch(request: Request, init: { cf: object }): Promise<Response>; scheduled(): Promise<unknown> }
  TRUSTED_PROXIES: string[]
  CRON_AT_START: boolean
  /** An ISO 3166 code such as `DE` or `US-TX`, or empty. */
  COUNTRY: string
}

type IncomingRequest = Request & { cf?: { clientIp?: string } }

const COLLECT_EVERY_MS = 30_000

let proxies: TrustedProxies | undefined
let isFirstRequest = true
let collectedAt = 0

export default {
  async fetch(
    incoming: IncomingRequest,
    env: FrontEnv,
    ctx: { waitUntil(work: Promise<unknown>): void },
  ): Promise<Response> {
    if (isFirstRequest && env.CRON_AT_START) ctx.waitUntil(env.WORKER.scheduled())
    isFirstRequest = false
    collectIfDue()
    proxies ??= new TrustedProxies(env.TRUSTED_PROXIES)
    const peer = bareAddress(incoming.cf?.clientIp ?? '')
    const isSecure = incoming.headers.get('x-forwarded-proto') === 'https' && proxies.includes(peer)
    const request = new Request(isSecure ? incoming.url.replace(/^http:/, 'https:') : incoming.url, incoming)
    // The Worker believes this header, since on Cloudflare no client can set it.
    request.headers.set('cf-connecting-ip', proxies.clientOf(peer, incoming.headers.get('x-forwarded-for')))
    try {
      const [country, regionCode] = env.COUNTRY.split('-')
      return await env.WORKER.fetch(request, { cf: { country, regionCode } })
    } catch {
      const { body, ...init } = unavailableReply('The request was cut short. Try again shortly.')
      return new Response(body, init)
    }
  },
}

/**
 * Each dead request keeps its native memory until a full collection. This Worker allocates so little else that V8
 * would wait for half an hour of traffic, while its tiny heap takes only milliseconds to collect.
 */
function collectIfDue(): void {
  if (Date.now() - collectedAt < COLLECT_EVERY_MS) return
  collectedAt = Date.now()
  globalThis.gc?.()
}

/** The service behind the Cache API. It keeps nothing, since one process can cache in its memory just as well. */
export const emptyCache = {
  fetch: ({ method }: Request): Response =>
    method === 'GET'
      ? new Response(null, { status: 504, headers: { 'cf-cache-status': 'MISS' } })
      : new Response(null, { status: method === 'PUT' ? 204 : 404 }),
}
