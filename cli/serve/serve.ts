// `gangway serve`: production on this machine. docs/serve.md is its manual.
import { spawnSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { Session } from 'node:inspector/promises'
import { isIPv6 } from 'node:net'
import { join } from 'node:path'
import { packageRoot, writeJson } from '../../build/files.ts'
import { type Config, configVariables } from '../../devnet/config.ts'
import { log } from '../../src/runtime/log.ts'
import { ONE_ISOLATE_VARIABLE } from '../../src/runtime/one-isolate.ts'
import { serverSettings } from '../../src/runtime/server.ts'
import { command, table, UsageError } from '../command.ts'
import { configOption, readConfigFile } from '../config-file.ts'
import { DEFAULT_PORT, stopSignal, usablePort } from '../long-running.ts'
import { createFirstProject } from '../projects.ts'
import { serveControl } from './control.ts'
import { migrate } from './database.ts'
import { waitForRoom } from './disk.ts'
import { removeEmptyObjects } from './empty-objects.ts'
import { type Running, ServeFolder, serveStateOption } from './folder.ts'
import { TrustedProxies } from './front/proxies.ts'
import { warnOfFewFiles } from './open-files.ts'
import { assertNotDevnet, ensureSecrets, recoverFromCrash, storageFlag } from './prepare.ts'
import { buildProgram } from './program.ts'
import { Supervisor } from './supervisor.ts'
import { Workerd } from './workerd.ts'
import { workerdConfig } from './workerd-config.ts'

const DEFAULT_HOST = '127.0.0.1'
const SAVE_USAGE_MS = 1000
/** A server that listens on every address is reached through loopback. */
const WILDCARDS: Record<string, string> = { '0.0.0.0': '127.0.0.1', '::': '::1' }

interface Server {
  folder: ServeFolder
  host: string
  port: number
  trustedProxies: string[]
  country: string | undefined
  config: Config
}

export const serveCommand = command(
  {
    name: 'serve',
    summary: 'Run in production on this machine, against real chains',
    options: {
      state: serveStateOption,
      port: { value: 'N', help: `The port; 0 picks a free one. Default: ${DEFAULT_PORT}.` },
      host: { value: 'ADDRESS', help: `The address to listen on. Default: ${DEFAULT_HOST}.` },
      'trust-proxy': {
        value: 'RANGE',
        multiple: true,
        help: "A reverse proxy's address or CIDR range, whose X-Forwarded-For is believed. Repeat it.",
      },
      country: {
        value: 'CODE',
        help: "The onramp's country for callers who name none, such as DE or US-TX.",
      },
      config: configOption,
      'dry-run': { help: 'Check the configuration and build the Worker, and start nothing.' },
    },
  },
  async (flags) => {
    const folder = new ServeFolder(flags.state)
    const trustedProxies = proxyRanges(flags['trust-proxy'])
    const country = flags.country?.toUpperCase()
    if (country !== undefined && !/^[A-Z]{2}(-[A-Z\d]{1,3})?$/.test(country)) {
      throw new UsageError('--country must be an ISO 3166 code, such as DE or US-TX.')
    }
    assertNotDevnet(folder)
    // As with a deploy, leaving the file out keeps the configuration as it is.
    const readConfig = (): Config => readConfigFile(flags.config) ?? folder.data.readConfig()
    if (flags['dry-run']) return dryRun(readConfig())

    process.umask(0o077)
    using _lock = folder.lock()
    recoverFromCrash(folder)
    const config = readConfig()
    if (!dryRunApart(folder, flags.config)) return false
    const host = (flags.host ?? DEFAULT_HOST).replace(/^\[(.*)\]$/, '$1')
    const port = await usablePort(flags.port ?? DEFAULT_PORT, host)
    return await serve({ folder, host, port, trustedProxies, country, config })
  },
)

function proxyRanges(values: string[] = []): string[] {
  const ranges = values.flatMap((value) => value.split(/[\s,]+/)).filter(Boolean)
  try {
    new TrustedProxies(ranges)
  } catch (cause) {
    throw new UsageError(`--trust-proxy: ${(cause as Error).message}`, { cause })
  }
  return ranges
}

async function dryRun(config: Config): Promise<void> {
  const { checkConfig } = await import('../config-check.ts')
  checkConfig(config)
  await buildProgram()
  if (serverSettings(configVariables(config)).allowLoopback) {
    console.warn('server.allowLoopback lets callers aim webhooks at this machine. Use it only for trials.')
  }
  console.log('The configuration is valid, and the Worker builds.')
}

/**
 * Checking and building load most of the source and the bundler. Done in another process, which leaves the build in
 * the cache, they do not stay in this one's memory for as long as it serves.
 */
function dryRunApart({ path }: ServeFolder, configFile: string | undefined): boolean {
  const args = ['serve', '--dry-run', `--state=${path}`, ...(configFile ? [`--config=${configFile}`] : [])]
  const bin = join(packageRoot, 'cli', 'gangway.mjs')
  return spawnSync(process.execPath, [bin, ...args], { stdio: 'inherit' }).status === 0
}

async function serve({ folder, host, port, trustedProxies, country, config }: Server): Promise<void> {
  const stopping = stopSignal()
  // A log on a full disk cannot be written, and that must not end the server.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined)
  const program = await buildProgram()
  const { data } = folder
  const makeRoom = (): void => {
    const files = removeEmptyObjects(data.objects)
    if (files > 0) log.info('empty_objects_removed', { files })
  }
  makeRoom()
  await waitForRoom(folder.path, { host, port }, stopping)
  if (stopping.aborted) return
  warnOfFewFiles()
  ensureSecrets(folder)
  const applied = migrate(data.objects, program.migrations)
  if (applied.length > 0) console.log(`Applied ${applied.length} migrations, up to ${applied.at(-1)}.`)
  data.saveConfig(config)

  const url = `http://${withPort(WILDCARDS[host] ?? host, port)}`
  /** The one that the running Worker has, which a rotation replaces on disk before the restart. */
  let adminToken = ''
  const launch = async (): Promise<Workerd> => {
    const variables = { ...data.variables(), [ONE_ISOLATE_VARIABLE]: 'true' }
    adminToken = data.readSecrets().secrets.ADMIN_TOKEN ?? ''
    const { allowLoopback } = serverSettings(variables)
    const hosting = { address: withPort(host, port), objectsFolder: data.objects, trustedProxies, country }
    const workerd = await Workerd.start({
      config: workerdConfig(program, { ...hosting, variables, allowLoopback, cronAtStart: true }),
      variables,
      flags: [storageFlag(folder)],
    })
    try {
      const running: Running = { url, pid: process.pid, workerdPid: workerd.process.pid, control }
      writeJson(folder.runningFile, running)
    } catch (error) {
      await workerd.stop(0)
      throw error
    }
    return workerd
  }
  const beforeStop = (): Promise<void> => saveUsage(url, adminToken)
  const supervisor = new Supervisor({
    folder: folder.path,
    address: { host, port },
    stopping,
    launch,
    beforeStop,
    makeRoom,
  })
  using control = await serveControl(supervisor)
  try {
    await supervisor.run(() => announce(folder, url).then(releaseStartUpMemory))
  } finally {
    rmSync(folder.runningFile, { force: true })
  }
  console.log('Gangway has stopped.')
}

async function announce({ path, data }: ServeFolder, url: string): Promise<void> {
  await createFirstProject({ url, adminToken: data.readSecrets().secrets.ADMIN_TOKEN ?? '' })
  const rows = [
    ['API', url],
    ['Relay', url.replace('http', 'ws')],
    ['Console', `${url}/console`],
    ['Admin token and keys', data.secretsFile],
  ]
  if (data.readRestore()?.confirmed === false) {
    console.log(
      `Refunds and subscription charges are paused after a restore. See "gangway resume --state ${path}".`,
    )
  }
  console.log(`\nGangway is serving.\n\n${table(rows, '  ')}\n`)
}

/** Reading the usage makes the Worker write down what it has counted. A Worker that hangs must not delay the stop. */
async function saveUsage(url: string, adminToken: string): Promise<void> {
  const reply = await fetch(`${url}/admin/usage?limit=1`, {
    headers: { authorization: `Bearer ${adminToken}`, connection: 'close' },
    signal: AbortSignal.timeout(SAVE_USAGE_MS),
  })
  await reply.body?.cancel()
}

/** The supervisor is idle from here on, so V8 would keep the garbage of its start for minutes. */
async function releaseStartUpMemory(): Promise<void> {
  const session = new Session()
  session.connect()
  await session.post('HeapProfiler.collectGarbage')
  session.disconnect()
}

function withPort(host: string, port: number): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`
}
