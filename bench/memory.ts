// node bench/memory.ts [sockets]: the resident memory of `gangway serve` at rest, with 10,000 open sockets, and at rest
// again with the objects that those have left.
import { setTimeout as sleep } from 'node:timers/promises'
import { openFileLimit } from '../cli/serve/open-files.ts'
import { fanOut } from '../src/runtime/fan-out.ts'
import { RelaySocket, randomTopic } from '../test/support/relay.ts'
import { quantile } from './support/compare.ts'
import { cpuMs, openFiles, residentMb, startServed } from './support/served.ts'

const WANTED = Number(process.argv[2] ?? 10_000)
/** workerd closes an object's files once it has been idle for ten seconds. */
const SETTLE_MS = 15_000
const IDLE_MS = 20_000
const PAIRS_AT_ONCE = 10
const FILES_PER_SOCKET = 2
/** A new pair wakes two Clients and a Topic, which hold three files each. */
const FILES_PER_NEW_PAIR = 2 * FILES_PER_SOCKET + 9
/** Connecting pauses while objects hold this many files. */
const OBJECT_FILES = 1500
const SPARE_FILES = 400
const SAMPLED_PAIRS = 50

const fileLimit = openFileLimit()
const most = Math.floor((fileLimit - SPARE_FILES) / FILES_PER_SOCKET)
const SOCKETS = Math.min(WANTED, most - (most % 2))
if (SOCKETS < WANTED) console.log(`The limit of ${fileLimit} open files allows only ${SOCKETS} sockets.`)

await using served = await startServed()
const weigh = (label: string, pid = served.workerdPid): number => {
  const [workerd, supervisor] = [residentMb(pid), residentMb(served.pid)]
  console.log(
    `${label}: ${Math.round(workerd + supervisor)} MB (workerd ${Math.round(workerd)}, supervisor ${Math.round(supervisor)}), ${openFiles(pid)} open files`,
  )
  return workerd
}
await sleep(SETTLE_MS)
const atRest = weigh('At rest')

await using sockets = new AsyncDisposableStack()
let lost = 0
const connect = async (topic: string): Promise<RelaySocket> => {
  const socket = sockets.use(await RelaySocket.connect(served))
  void socket.closed.then(() => lost++)
  await socket.subscribe(topic)
  return socket
}
const openPair = async (topic: string): Promise<{ topic: string; from: RelaySocket; to: RelaySocket }> => {
  const [from, to] = await Promise.all([connect(topic), connect(topic)])
  return { topic, from, to }
}
const openedAt = performance.now()
const pairs: Awaited<ReturnType<typeof openPair>>[] = []
while (2 * pairs.length < SOCKETS) {
  const topics = Array.from({ length: Math.min(PAIRS_AT_ONCE, SOCKETS / 2 - pairs.length) }, randomTopic)
  const ceiling = Math.min(
    2 * pairs.length * FILES_PER_SOCKET + OBJECT_FILES,
    fileLimit - 2 * PAIRS_AT_ONCE * FILES_PER_NEW_PAIR,
  )
  while (openFiles(served.workerdPid) > ceiling) await sleep(500)
  pairs.push(...(await Promise.all(topics.map(openPair))))
}
console.log(
  `Opened ${SOCKETS} sockets, two to a topic, in ${Math.round((performance.now() - openedAt) / 1000)} s`,
)
await sleep(SETTLE_MS)
const cpuBefore = cpuMs(served.workerdPid)
await sleep(IDLE_MS)
const busy = (cpuMs(served.workerdPid) - cpuBefore) / IDLE_MS
const loaded = weigh('With them open')
console.log(
  `  ${Math.round((1024 * (loaded - atRest)) / SOCKETS)} KB a socket; keeping them alive takes ${(100 * busy).toFixed(1)}% of a core`,
)

const latencies = await fanOut(pairs.slice(0, SAMPLED_PAIRS), 1, async ({ topic, from, to }) => {
  const start = performance.now()
  await from.publish(topic, 'hello')
  const ms = performance.now() - start
  await to.received(1)
  return ms
})
console.log(
  `  A publish to a sleeping topic: p50 ${quantile(latencies, 0.5).toFixed(1)} ms; ${lost} sockets were lost`,
)
if (lost > 0) process.exitCode = 1

// Closing them all would wake more objects than the open files allow. A new workerd holds only what is stored.
process.kill(served.workerdPid, 'SIGKILL')
await sleep(SETTLE_MS)
const restarted = weigh('After a restart', served.folder.running()?.workerdPid)
console.log(`  ${((1024 * (restarted - atRest)) / SOCKETS).toFixed(1)} KB for each client that is stored`)
