// node bench/relay.ts: latency, rate and CPU time of 600-byte messages on `gangway serve`, beside four servers that
// do less.
import { once } from 'node:events'
import { type RelayAddress, RelaySocket, randomTopic } from '../test/support/relay.ts'
import { describeRatio, interleave, medianOf, quantile } from './support/compare.ts'
import { type Forwarder, startBareForwarder, startObjectForwarder } from './support/forwarders.ts'
import { cpuMs, startServed } from './support/served.ts'

const ROUNDS = 41
/** V8 is still optimising the Worker after several thousand messages. */
const WARM_UP_ROUNDS = 10
const ROUND_MS = 400
const MESSAGE_BYTES = 600

// A fast machine would otherwise use up a socket's allowance, and be asked to reconnect.
await using served = await startServed({ relay: { workBudget: 10_000_000 } })
const [object, storing, skeleton, bare] = await Promise.all([
  startObjectForwarder(),
  startObjectForwarder({ stores: true }),
  startObjectForwarder({ stores: true, gateway: true }),
  startBareForwarder(),
])
try {
  await compare('rate with 20 pairs', 20, 'messages/s', (latencies) => latencies.length / (ROUND_MS / 1000))
  await compare('p50 with one pair', 1, 'ms', (latencies) => quantile(latencies, 0.5))
} finally {
  await Promise.all([object, storing, skeleton, bare].map((server) => server.stop()))
}

async function compare(
  label: string,
  count: number,
  unit: string,
  figure: (latencies: number[]) => number,
): Promise<void> {
  await using sockets = new AsyncDisposableStack()
  /** Each server's CPU time for a message in each round, by its process id. */
  const cpu = new Map<number, number[]>()
  const contender = async (
    { relayUrl, pid }: Omit<Forwarder, 'stop'>,
    projectId = (): string => served.projectId,
  ): Promise<() => Promise<number>> => {
    const open = (): ReturnType<typeof openPair> =>
      openPair({ ...served, relayUrl, projectId: projectId() }, sockets)
    const pairs = await Promise.all(Array.from({ length: count }, open))
    return async () => {
      const before = cpuMs(pid)
      const latencies = (await Promise.all(pairs.map((run) => run()))).flat()
      cpu.set(pid, [...(cpu.get(pid) ?? []), (cpuMs(pid) - before) / latencies.length])
      return figure(latencies)
    }
  }
  const contenders = {
    gangway: await contender({ ...served, pid: served.workerdPid }),
    object: await contender(object),
    // An object for each pair, as Gangway has for each topic.
    storing: await contender(storing, randomTopic),
    skeleton: await contender(skeleton, randomTopic),
    bare: await contender(bare),
  }
  await interleave(WARM_UP_ROUNDS, contenders)
  cpu.clear()
  const rounds = await interleave(ROUNDS, contenders)
  const median = (name: keyof typeof contenders): string =>
    `${Number(medianOf(rounds, name).toPrecision(3))} ${unit}`
  const cpuOf = (pid: number): string => `${Math.round(1000 * quantile(cpu.get(pid) ?? [], 0.5))} µs`
  console.log(`Relay, ${label}: ${median('gangway')}`)
  console.log(`  ${describeRatio(rounds, 'gangway', 'skeleton')} of the skeleton, at ${median('skeleton')}`)
  console.log(
    `  ${describeRatio(rounds, 'gangway', 'object')} of a forwarding object, at ${median('object')}`,
  )
  console.log(`  ${describeRatio(rounds, 'gangway', 'bare')} of a bare ws server, at ${median('bare')}`)
  console.log(`  The write alone: ${describeRatio(rounds, 'storing', 'object')} of a forwarding object`)
  console.log(`  The write and a gateway (the skeleton): ${describeRatio(rounds, 'skeleton', 'object')}`)
  console.log(
    `  CPU time for a message: ${cpuOf(served.workerdPid)}, and the skeleton's ${cpuOf(skeleton.pid)}`,
  )
}

/**
 * Returns a function that runs the pair for one round. A message's latency runs from its publish to its
 * delivery; the next follows once the publish is answered and the delivery acknowledged.
 */
async function openPair(
  server: RelayAddress,
  sockets: AsyncDisposableStack,
): Promise<() => Promise<number[]>> {
  const publisher = sockets.use(await RelaySocket.connect(server))
  const subscriber = sockets.use(await RelaySocket.connect(server))
  const topic = randomTopic()
  await subscriber.subscribe(topic)
  let sent = 0
  return async () => {
    const latencies: number[] = []
    for (const end = performance.now() + ROUND_MS; performance.now() < end; ) {
      const start = performance.now()
      const delivered = once(subscriber.ws, 'message').then(() => latencies.push(performance.now() - start))
      await Promise.all([delivered, publisher.publish(topic, String(sent++).padEnd(MESSAGE_BYTES, 'x'))])
    }
    for (const seen of [publisher.frames, subscriber.frames, subscriber.deliveries]) seen.length = 0
    return latencies
  }
}
