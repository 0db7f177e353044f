// The services that give the Worker, on plain workerd, the bindings that wrangler.toml asks of Cloudflare.
// workerd has D1, Queues and cron built in, each as a Worker with a Durable Object of its own.
import { ENTRY } from '../../build/bundle.ts'
import { Embedded, type Struct } from './capnp.ts'
import type { Program } from './program.ts'

/** The name of D1's one object. With its class's key, it decides which file holds the database. */
export const DATABASE_NAME = 'gangway'
export const DATABASE_CLASS = 'D1Database'

/**
 * Dead requests and sockets hold native memory that V8 does not count, and by default it lets its heap grow for a long
 * time before a full collection frees them: https://github.com/cloudflare/workerd/issues/6894
 * The front Worker also collects by itself, for which it needs `gc`.
 */
const V8_FLAGS = [
  '--initial-old-space-size=8',
  '--heap-growing-percent=30',
  '--max-semi-space-size=2',
  '--expose-gc',
]

export interface Hosting {
  /** `host:port`. */
  address: string
  objectsFolder: string
  /** The Worker's secrets and configuration. Only their names are written to the configuration file. */
  variables: Record<string, string>
  trustedProxies: string[]
  /** Where callers are taken to be, in place of Cloudflare's geolocation. */
  country: string | undefined
  /** Whether a URL that a caller supplies may lead to this machine. */
  allowLoopback: boolean
  /** Whether the first request also runs the cron, to catch up on the time that the server was down. */
  cronAtStart: boolean
}

export interface WorkerdConfig {
  services: Record<string, Struct>
  sockets: Struct[]
  v8Flags: string[]
}

export function workerdConfig(program: Program, hosting: Hosting): WorkerdConfig {
  return {
    v8Flags: V8_FLAGS,
    sockets: [{ name: 'http', address: hosting.address, http: {}, service: 'front' }],
    services: {
      front: { worker: front(program, hosting) },
      gangway: { worker: gangway(program, hosting) },
      database: { worker: database(program) },
      queues: { worker: queues(program) },
      cron: { worker: cron(program) },
      storage: { disk: { path: hosting.objectsFolder, writable: true } },
      // workerd applies these lists to the addresses that a name resolves to, at the moment when it connects.
      internet: network(['public', 'private']),
      'public-internet': network(hosting.allowLoopback ? ['public', 'local'] : ['public']),
    },
  }
}

function front({ front, settings }: Program, { trustedProxies, cronAtStart, country = '' }: Hosting): Struct {
  return {
    compatibilityDate: settings.compatibility_date,
    // Relay messages are encrypted and hardly compress, while zlib would hold some 300 KB for each socket.
    compatibilityFlags: ['service_binding_extra_handlers', 'no_web_socket_compression'],
    modules: [{ name: 'front.js', esModule: new Embedded(front) }],
    bindings: [
      { name: 'WORKER', service: 'gangway' },
      { name: 'TRUSTED_PROXIES', json: JSON.stringify(trustedProxies) },
      { name: 'CRON_AT_START', json: String(cronAtStart) },
      { name: 'COUNTRY', text: country },
    ],
  }
}

function gangway({ modules: { [ENTRY]: entry, ...others }, settings }: Program, hosting: Hosting): Struct {
  const objects = settings.durable_objects.bindings
  const fetcher = { name: 'fetcher', service: withProps('database', { database: DATABASE_NAME }) }
  return {
    compatibilityDate: settings.compatibility_date,
    // The compatibility date implies this flag, and workerd would remark on it at every start.
    compatibilityFlags: settings.compatibility_flags.filter((flag) => flag !== 'nodejs_compat'),
    modules: Object.entries({ [ENTRY]: entry, ...others }).map(([name, text]) => ({
      name,
      esModule: new Embedded(text),
    })),
    cacheApiOutbound: { name: 'front', entrypoint: 'emptyCache' },
    ...storedObjects(objects.map((object) => object.class_name)),
    bindings: [
      ...Object.keys(hosting.variables).map((name) => ({ name, fromEnvironment: name })),
      ...objects.map(({ name, class_name }) => ({ name, durableObjectNamespace: class_name })),
      ...settings.queues.producers.map(({ binding, queue }) => ({
        name: binding,
        queue: withProps('queues', { queue }),
      })),
      { name: 'DB', wrapped: { moduleName: 'cloudflare-internal:d1-api', innerBindings: [fetcher] } },
      { name: 'PUBLIC_INTERNET', service: 'public-internet' },
    ],
  }
}

function database(program: Program): Struct {
  return builtIn(program, 'd1.js', DATABASE_CLASS, [
    { name: 'DATABASE', durableObjectNamespace: DATABASE_CLASS },
  ])
}

function queues(program: Program): Struct {
  const consumers = program.settings.queues.consumers.map(({ queue, max_batch_size, max_batch_timeout }) => [
    queue,
    { consumer: 'WORKER', maxBatchSize: max_batch_size, maxBatchTimeout: max_batch_timeout },
  ])
  return builtIn(program, 'queues.js', 'QueueShard', [
    { name: 'SHARD', durableObjectNamespace: 'QueueShard' },
    { name: 'CONSUMERS', json: JSON.stringify(Object.fromEntries(consumers)) },
    { name: 'WORKER', service: 'gangway' },
  ])
}

function cron(program: Program): Struct {
  return builtIn(program, 'cron.js', 'Schedule', [
    { name: 'SCHEDULE', durableObjectNamespace: 'Schedule' },
    // Here the first trigger's run checks the health too.
    { name: 'CRONS', json: JSON.stringify({ WORKER: program.settings.triggers.crons.slice(0, 1) }) },
    { name: 'WORKER', service: 'gangway' },
  ])
}

function builtIn({ settings }: Program, module: string, className: string, bindings: Struct[]): Struct {
  return {
    compatibilityDate: settings.compatibility_date,
    compatibilityFlags: ['service_binding_extra_handlers'],
    modules: [{ name: module, bundled: `/workerd/${module}` }],
    ...storedObjects([className]),
    bindings,
  }
}

/** A class's `uniqueKey` names its folder and seeds its objects' ids. Changing one would strand their data. */
function storedObjects(classNames: string[]): Struct {
  return {
    durableObjectNamespaces: classNames.map((className) => ({
      className,
      uniqueKey: className,
      enableSql: true,
    })),
    durableObjectStorage: { localDisk: 'storage' },
  }
}

function withProps(name: string, props: object): Struct {
  return { name, props: { json: JSON.stringify(props) } }
}

function network(allow: string[]): Struct {
  return { network: { allow, deny: ['unix', 'unix-abstract'], tlsOptions: { trustBrowserCas: true } } }
}
