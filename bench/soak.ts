// node bench/soak.ts [minutes] [pace]: mixed traffic on `gangway serve`, to see whether memory and open files level off.
import { setTimeout as sleep } from 'node:timers/promises'
import { parseEther } from 'viem'
import { call, type Probe } from '../cli/check/probe.ts'
import { checkRelay } from '../cli/check/relay.ts'
import { checkSession } from '../cli/check/session.ts'
import { checkSignIn, SIGN_IN_DOMAIN } from '../cli/check/sign-in.ts'
import { createMerchant, createPayment, payLink } from '../examples/pay.ts'
import { relayerAddresses } from '../src/relayers/evm/keys.ts'
import { startReceiver } from '../test/support/receiver.ts'
import { RelaySocket, randomTopic } from '../test/support/relay.ts'
import { startPrivateStack } from '../test/support/stack-private.ts'
import { quantile } from './support/compare.ts'
import { openFiles, residentMb, startServed } from './support/served.ts'

const CHAIN = 'eip155:8453'
const MINUTES = Number(process.argv[2] ?? 20)
/** How many times as much traffic as usual. */
const PACE = Number(process.argv[3] ?? 1)
const SAMPLE_MS = 5000
const STANDING_PAIRS = 25
/** A figure has levelled off if its median in the last quarter of the run is within this of the quarter before. */
const LEVEL = 1.02

// Only the devnet's chain is wanted.
await using devnet = await startPrivateStack({ chains: [8453] })
await devnet.kill()
const chain = devnet.chain(8453)
const node = { upstreams: [chain.rpcUrl], webSockets: [], confirmations: 2, blockTimeMs: 1000 }
await using served = await startServed(
  {
    server: { allowLoopback: true },
    chains: { enabled: [CHAIN], overrides: { [CHAIN]: { ...node, defaultTokens: false } } },
  },
  { signInDomains: [SIGN_IN_DOMAIN] },
)
const { url, projectId, secretKey } = served
for (const relayer of relayerAddresses(served.folder.data.readSecrets().secrets))
  await chain.setBalances(relayer, { eth: parseEther('100') })
const buyer = await devnet.fundedAccount()
const merchantId = await createMerchant(url, secretKey, devnet.merchant.address)
await using receiver = await startReceiver()
await receiver.subscribe(url, secretKey)

await using sockets = new AsyncDisposableStack()
const pairs: { from: RelaySocket; topic: string }[] = []
while (pairs.length < STANDING_PAIRS) {
  const topic = randomTopic()
  await sockets.use(await RelaySocket.connect(served)).subscribe(topic)
  pairs.push({ from: sockets.use(await RelaySocket.connect(served)), topic })
}

const probe = (): Probe => ({ url, projectId, secretKey, signal: AbortSignal.timeout(60_000) })
const TRAFFIC: [name: string, everyMs: number, work: (turn: number) => Promise<unknown>][] = [
  [
    'messages on standing sockets',
    50,
    async (turn) => {
      const pair = pairs[turn % pairs.length]
      await pair?.from.publish(pair.topic, String(turn).padEnd(600, 'x'), { ttl: 60 })
    },
  ],
  ['relay conversations on new sockets', 750, () => checkRelay(probe())],
  [
    'RPC reads',
    125,
    (turn) => {
      const params = [`0x${turn.toString(16).padStart(40, '0')}`, 'latest']
      const body = { id: 1, jsonrpc: '2.0', method: 'eth_getBalance', params }
      return call(probe(), '/v1', { projectId, query: { chainId: CHAIN }, body })
    },
  ],
  ['sign-ins', 750, () => checkSignIn(probe(), CHAIN)],
  ['sessions', 1500, () => checkSession(probe(), CHAIN)],
  [
    'payments with webhooks',
    3750,
    async (turn) => {
      const link = await createPayment(url, secretKey, merchantId, `order-${turn}`)
      const { status } = await payLink(url, projectId, link, buyer)
      if (status !== 'succeeded') throw new Error(`A payment ended as ${status}.`)
    },
  ],
  ['health checks', 2500, () => call(probe(), '/health')],
]

const end = performance.now() + MINUTES * 60_000
/** Does the work at its pace until the end, and returns how often it did. */
async function repeat(everyMs: number, work: (turn: number) => unknown): Promise<number> {
  let turn = 0
  while (performance.now() < end) await Promise.all([work(turn++), sleep(everyMs)])
  return turn
}

const FIGURES = {
  'workerd MB': () => residentMb(served.workerdPid),
  'supervisor MB': () => residentMb(served.pid),
  'open files': () => openFiles(served.workerdPid) + openFiles(served.pid),
}
const series = Object.entries(FIGURES).map(([name, read]) => ({ name, read, samples: [] as number[] }))
let failures = 0
const [, ...counts] = await Promise.all([
  repeat(SAMPLE_MS, (turn) => {
    const now = series.map(
      ({ name, read, samples }) => `${samples[samples.push(read()) - 1]?.toFixed(0)} ${name}`,
    )
    if ((turn * SAMPLE_MS) % 60_000 === 0)
      console.log(`Minute ${(turn * SAMPLE_MS) / 60_000}: ${now.join(', ')}`)
  }),
  ...TRAFFIC.map(([name, everyMs, work]) =>
    repeat(everyMs / PACE, (turn) =>
      work(turn).catch((error: Error) =>
        console.error(`Failure ${++failures}, in ${name}: ${error.message}`),
      ),
    ),
  ),
])

console.log(
  `Soak, ${MINUTES} minutes: ${TRAFFIC.map(([name], index) => `${counts[index]} ${name}`).join(', ')}`,
)
console.log(`  ${failures} failed; ${receiver.events.length} webhooks arrived`)
for (const { name, samples } of series) {
  const quarters = [0, 1, 2, 3].map((quarter) =>
    quantile(samples.slice((quarter * samples.length) / 4, ((quarter + 1) * samples.length) / 4), 0.5),
  )
  const [, , third = 0, last = 0] = quarters
  const verdict = last <= third * LEVEL ? 'levels off' : 'STILL GROWS'
  console.log(`  ${name}, by quarter: ${quarters.map(Math.round).join(', ')}: ${verdict}`)
}
if (failures > 0) process.exitCode = 1
