// What a seed fixes before its run begins: the chain, the nodes, the keys and the projects.

import { parseEther, parseGwei } from 'viem'
import { type Random, seededRandom } from '../chaos/random.ts'
import type { ChainRules } from './model/chain.ts'
import type { Habits } from './model/habits.ts'

const chain = (evmId: number, blockTimeMs: number, baseFee: string, tip: string, l1Fee = '0') => ({
  ...{ evmId, blockTimeMs },
  ...{ baseFee: parseGwei(baseFee), tip: parseGwei(tip), l1Fee: parseGwei(l1Fee) },
})

/** Ethereum, Optimism, Polygon and Arbitrum. */
const CHAINS = [
  chain(1, 12_000, '20', '0.001'),
  chain(10, 2000, '0.01', '0.001', '300'),
  chain(137, 2000, '300', '25'),
  chain(42161, 250, '0.02', '0'),
]

const FEE_CAP = parseEther('1')

/** Each node has each of these, for good, with a chance of one in four. */
const TRAITS: ((random: Random) => Habits)[] = [
  (random) => ({ lags: random.pick([[2], [8], [0, 3], [0, 30], [0, 0, 1, 30]]) }),
  (random) => ({ receiptDelay: random.pick([3, 30]) }),
  (random) => ({ logs: random.pick(['empty', 'disabled'] as const) }),
  (random) => ({ logRange: random.pick([10, 100, 500]) }),
  (random) => ({ logHistory: random.pick([60, 100, 1000]) }),
  (random) => ({ batchLimit: random.pick([3, 10]) }),
  (random) => ({ errorChance: random.pick([0.005, 0.05]) }),
  () => ({ feeCap: FEE_CAP }),
  () => ({ suggestsNoTip: true }),
  (random) => (random.chance(0.3) ? { finality: 'unsupported' } : {}),
]

export type Scenario = ReturnType<typeof drawScenario>

/** How busy a seed is, as a multiple of each workload's least number of acts. Small crowds make quick runs. */
const crowdOf = (seed: string) => seededRandom(seed, 'crowd').pick([1, 1, 10, 20])

/** Whether a seed has deposits and subscriptions beside its payments. Their periods make a run much longer. */
export const isMixed = (seed: string) => seededRandom(seed, 'kinds').chance(1 / 6)

export function drawScenario(seed: string) {
  const random = seededRandom(seed, 'scenario')
  const crowd = crowdOf(seed)
  const base = random.pick(CHAINS)
  const confirmations = random.pick([2, 5, 5, 12])
  const rules: ChainRules = {
    ...base,
    confirmations,
    finalityBlocks: confirmations + random.between(20, 60),
    room: crowd * random.pick([3, 10, 50]),
  }
  const nodes: Habits[] = Array.from({ length: random.pick([1, 2, 2, 3]) }, () =>
    Object.assign({}, ...TRAITS.filter(() => random.chance(0.25)).map((trait) => trait(random))),
  )
  // Only another node can show this up.
  if (nodes.length > 1 && random.chance(0.3)) random.pick(nodes).finality = 'head'
  // The cap is geth's default, so whole fleets have it.
  if (seededRandom(seed, 'fleet').chance(0.5)) for (const node of nodes) node.feeCap = FEE_CAP
  /** About what one payment costs at the usual fees. */
  const paymentCost = 70_000n * (rules.baseFee + rules.tip + parseGwei('0.001')) + rules.l1Fee
  const worth = (...payments: number[]) => BigInt(crowd * random.pick(payments)) * paymentCost
  const ample = 1_000_000
  return {
    rules,
    crowd,
    isMixed: isMixed(seed),
    nodes,
    quorum: nodes.length > 1 ? random.pick([1, 1, 2]) : 1,
    /** The unit of the run's durations: a block time, and a second at least. */
    beatMs: Math.max(rules.blockTimeMs, 1000),
    /** Some runs cross midnight, when budgets begin anew. */
    startsAt: Date.UTC(2027, 0, 12) - random.pick([3, 600, 600]) * 60_000,
    restartChance: random.pick([0, 0.0002, 0.002]),
    deepReorgs: random.chance(0.3),
    ampleFunds: worth(ample),
    keys: Array.from({ length: random.pick([1, 1, 2, 3]) }, (_, index) => ({
      key: random.hex(32),
      funds: index === 0 ? worth(400, ample, ample) : worth(8, 50, ample),
    })),
    /** The first project's budget never runs out. */
    budgets: [worth(ample), worth(80, 500, ample), worth(25, 150, ample)],
  }
}
