// Sends each request to the area that owns its path, and builds that area's router on first use.
import { Hono } from 'hono'
import { getPathNoStrict } from 'hono/utils/url'
import { ApiError } from '../runtime/errors.ts'
import { type Area, areas } from './areas.ts'
import type { AppContext, AppEnv } from './context.ts'
import { type ErrorFormat, gangwayErrors } from './error-formats.ts'
import { everyResponse, preflight } from './every-response.ts'

/** This area is not in areas.ts, because it imports that list to build the API reference. */
const service: Area = {
  paths: ['/health', '/openapi.json', '/docs'],
  load: () => import('./service/index.ts'),
}
const nowhere: Area = { paths: [], load: async () => ({ apis: [] }) }

export const allAreas: Area[] = [service, ...areas]

// Where two areas' paths overlap, the one that spells out more of the path wins.
const spelledOut = (path: string): number => path.replace(/\{\w+\}|\/\*$/g, '').length
const claims = allAreas
  .flatMap((area) => area.paths.map((path) => ({ area, path, pattern: toPattern(path) })))
  .sort((a, b) => spelledOut(b.path) - spelledOut(a.path))

/** The paths that are spelled out whole, such as the busy `/v1`, which would otherwise be among the last tried. */
const exactPaths = new Map(
  claims.filter(({ path }) => !/[{*]/.test(path)).map(({ path }) => [path, searchAreas(path)]),
)

const routers = new Map<Area, Hono<AppEnv>>()

export function serveRequest(
  request: Request,
  env: Env,
  ctx: ExecutionContext,
): Response | Promise<Response> {
  const area = areaOf(getPathNoStrict(request))
  const router = routers.get(area)
  if (router !== undefined) return router.fetch(request, env, ctx)
  return loadRouter(area).then((loaded) => loaded.fetch(request, env, ctx))
}

export function areaOf(path: string): Area {
  return exactPaths.get(path) ?? searchAreas(path)
}

function searchAreas(path: string): Area {
  return claims.find(({ pattern }) => pattern.test(path))?.area ?? nowhere
}

export async function loadRouter(area: Area): Promise<Hono<AppEnv>> {
  const { apis } = await area.load()
  // Not strict: a trailing slash names the same route.
  const router = new Hono<AppEnv>({ strict: false })
  for (const api of apis) api.mount(router)
  router.notFound((c) => everyResponse(c, unrouted, unroutedErrors(c)))
  routers.set(area, router)
  return router
}

function unrouted(c: AppContext): Response {
  if (c.req.method === 'OPTIONS') return preflight(c)
  throw new ApiError(404, 'unknown_route', 'No such route. /openapi.json lists them.')
}

/** A person who has mistyped an address gets a page, and a program gets JSON. */
function unroutedErrors(c: AppContext): ErrorFormat {
  const page = async (): Promise<Response> =>
    (await import('../pages/not-found.tsx')).renderNotFound(c.req.path)
  return { ...gangwayErrors, page, pageOnlyIfAccepted: true }
}

function toPattern(path: string): RegExp {
  const source = path
    .replaceAll('.', '\\.')
    .replace(/\{\w+\}/g, '[^/]+')
    .replace(/\/\*$/, '(?:/.*)?')
  return new RegExp(`^${source}$`, 's')
}
