// What goes wrong during a run. Troubles overlap, and each ends by itself or with the storm.

import { type Random, seededRandom } from '../chaos/random.ts'
import { encodeCall } from './model/execution.ts'
import type { Habits } from './model/habits.ts'
import type { Node } from './model/node.ts'
import type { World } from './world.ts'

/** How long the Worker remembers that a node has failed, with a margin. */
const GRUDGE_MS = 130_000
const FALTER_MS = 3000
/** A node that is more than this far behind another counts as halted (docs/evidence.md). */
const HALTED_MS = 120_000
const READS = [
  'eth_call',
  'eth_getLogs',
  'eth_getTransactionReceipt',
  'eth_getBlockByNumber',
  'eth_estimateGas',
]

interface Storm extends World {
  draw: Random
  /** The nodes that a trouble may touch. */
  exposed(): Node[]
  /** The nodes that are kept honest, while another follows a branch of its own. */
  guardians: Node[]
  /** When each node's last spell ends. */
  troubledUntil: Map<Node, number>
  /** The strengths of the troubles that are going on, by what they act on. */
  strengths: Map<string, number[]>
  /** When the trouble that is being started will end. */
  endsAt: number
}

/** Starts a trouble, and returns what ends it. */
type Trouble = (storm: Storm) => (() => void) | undefined

function afflict(storm: Storm, nodes: Node[], spell: Habits) {
  storm.journal.note('spell', `${nodes.map(({ url }) => url)} ${Object.keys(spell)}`)
  for (const node of nodes) {
    node.spells.add(spell)
    storm.troubledUntil.set(node, Math.max(storm.troubledUntil.get(node) ?? 0, storm.endsAt))
  }
  return () => {
    for (const node of nodes) node.spells.delete(spell)
  }
}

const onOneNode =
  (spell: (storm: Storm) => Habits): Trouble =>
  (storm) =>
    afflict(storm, storm.draw.shuffle(storm.exposed()).slice(0, 1), spell(storm))

const down = ({ draw }: Storm): Habits => ({ down: draw.pick(['resets', 'hangs', 502, 429] as const) })

function reorg({ chain, draw, journal }: Storm, depth: number) {
  const orphan = chain.head
  journal.note('orphaned', `${depth} blocks up to ${orphan.number}`)
  chain.reorg(depth, draw.pick([0, 0.5, 1]))
  return orphan
}

const shallow = ({ draw, chain }: Storm) => draw.between(1, chain.rules.confirmations - 1)
const anyStrays = ({ nodes }: Storm) => nodes.some(({ habits }) => habits.stray)

/** Of the troubles that act on one thing, the strongest holds, so that none ends another early. 0 stands for none. */
function overlapping(
  { strengths }: Storm,
  subject: string,
  strength: number,
  apply: (strongest: number) => void,
) {
  const active = strengths.get(subject) ?? []
  strengths.set(subject, active)
  active.push(strength)
  apply(Math.max(...active))
  return () => {
    active.splice(active.indexOf(strength), 1)
    apply(Math.max(0, ...active))
  }
}

function repriced(storm: Storm, fee: 'baseFee' | 'tip' | 'l1Fee', percent: number) {
  const { chain } = storm
  return overlapping(storm, fee, percent, (highest) => {
    chain.market = { ...chain.market, [fee]: (chain.rules[fee] * BigInt(highest || 100)) / 100n }
  })
}

export const TROUBLES = {
  'a node is down': onOneNode(down),
  'every node is down': (storm) => afflict(storm, storm.exposed(), down(storm)),
  'a node lags': onOneNode(({ draw }) => ({ lags: draw.pick([[5], [40], [0, 30], [0, 10, 60]]) })),
  'a node halts': (storm) =>
    anyStrays(storm)
      ? undefined
      : onOneNode(({ chain }) => ({ stray: { tip: chain.head, share: 1 } }))(storm),
  'a node errs': onOneNode(({ draw }) => ({ errorChance: draw.pick([0.1, 0.5]) })),
  'a node rate-limits': onOneNode(({ draw }) => ({ limited: READS.filter(() => draw.chance(0.5)) })),
  'a node is slow': onOneNode(({ draw }) => ({ extraLatencyMs: draw.pick([400, 3000, 7000]) })),
  'a node loses replies': onOneNode(() => ({ losesReplies: true })),
  'a node swallows transactions': onOneNode(() => ({ swallows: true })),
  'receipts are late': (storm) =>
    afflict(storm, storm.exposed(), { receiptDelay: storm.draw.pick([10, 30, 200]) }),

  'a reorg': (storm) => void reorg(storm, shallow(storm)),
  'a reorg past the confirmation depth': (storm) =>
    storm.scenario.deepReorgs
      ? void reorg(storm, storm.chain.rules.confirmations + storm.draw.between(0, 4))
      : undefined,
  'a node halts on an orphan'(storm) {
    if (anyStrays(storm)) return undefined
    const stray = { tip: reorg(storm, shallow(storm)), share: storm.draw.pick([0.5, 1]) }
    const nodes = storm.draw.shuffle(storm.exposed())
    // It misleads most when it is the only one that shows receipts.
    const limited = stray.share === 1 ? nodes.slice(1) : []
    const heals = [
      afflict(storm, nodes.slice(0, 1), { stray }),
      afflict(storm, limited, { limited: ['eth_getTransactionReceipt'] }),
    ]
    return () => {
      for (const heal of heals) heal()
    }
  },
  // Nodes are compared and not verified, so this needs one that can contradict it: by a quorum, or by being reachable.
  'a node builds on an orphan'(storm) {
    const { nodes, chain, clock, draw, scenario, troubledUntil } = storm
    const [forked, ...others] = draw.shuffle(nodes) as [Node, ...Node[]]
    const isSound = (node: Node) =>
      (troubledUntil.get(node) ?? 0) < clock.now - GRUDGE_MS && !node.traits.errorChance && !node.traits.lags
    const guardian = others.find(isSound)
    if (anyStrays(storm) || (scenario.quorum === 1 && guardian === undefined)) return undefined
    storm.guardians = scenario.quorum === 1 && guardian ? [guardian] : []
    const stray = { tip: reorg(storm, shallow(storm)), share: 1 }
    const heal = afflict(storm, [forked], { stray })
    const build = () => {
      // If the chain stands still while the branch runs on, one guardian looks just like a node that halted on an orphan.
      const leadMs = (stray.tip.number + 1 - chain.head.number) * chain.rules.blockTimeMs
      const needsTwo = scenario.quorum === 1 && leadMs > HALTED_MS
      if (needsTwo && others.every(isSound)) storm.guardians = others
      if (!needsTwo || storm.guardians.length > 1) stray.tip = chain.branchFrom(stray.tip, clock.seconds)
      timer = clock.after(chain.rules.blockTimeMs, build)
    }
    let timer = clock.after(chain.rules.blockTimeMs, build)
    // A moment's silence is no death. A Worker that has just restarted cannot tell the two apart.
    if (guardian && scenario.restartChance === 0) {
      const falter = () =>
        clock.after(
          FALTER_MS,
          afflict({ ...storm, endsAt: clock.now + FALTER_MS }, [guardian], { down: 429 }),
        )
      const span = storm.endsAt - clock.now - FALTER_MS
      if (span > 0) clock.after(draw.between(0, span), falter)
    }
    return () => {
      clock.cancel(timer)
      heal()
      storm.guardians = []
    }
  },

  'the base fee spikes': (storm) => repriced(storm, 'baseFee', storm.draw.pick([300, 2000, 10_000, 30_000])),
  'blocks want a higher tip': (storm) => repriced(storm, 'tip', storm.draw.pick([200, 5000])),
  'the L1 fee rises': (storm) => repriced(storm, 'l1Fee', 190),
  'the pool drops transactions'({ chain, draw }) {
    const share = draw.pick([0.2, 1])
    chain.pool.drop(() => draw.chance(share))
    return undefined
  },
  'the chain halts': (storm) =>
    overlapping(storm, 'blocks', 1, (halted) => {
      storm.chain.halted = halted > 0
    }),
  'the token is paused': (storm) =>
    overlapping(storm, 'token', 1, (paused) => {
      const { chain, usdc } = storm
      chain.submit({ from: usdc, to: usdc, data: encodeCall(paused ? 'pause()' : 'unpause()') })
    }),
  'an upgrade raises gas'({ chain }) {
    chain.machine.newSlotGas = 107_920
    return undefined
  },
  'D1 fails': (storm) =>
    overlapping(storm, 'D1', storm.draw.pick([0.05, 0.3, 1]), (chance) => {
      storm.platform.d1FailureChance = chance
    }),
} satisfies Record<string, Trouble>

/** With every kind in every run, the loudest would always hide the others, so each seed has only some. */
const drawKinds = (draw: Random) =>
  draw.shuffle(Object.entries<Trouble>(TROUBLES)).slice(0, draw.between(3, 14))

/** Whether a seed's storm deals this kind of trouble. That is its first draw, so no run is needed to tell. */
export const stormHas = (seed: string, kind: keyof typeof TROUBLES) =>
  drawKinds(seededRandom(seed, 'storm')).some(([name]) => name === kind)

/** Deals troubles for `lastsMs`, and resolves when the last has ended. */
export async function rage(world: World, lastsMs: number) {
  const { clock, journal, platform, nodes, beats } = world
  const draw = world.random('storm')
  const storm: Storm = {
    ...world,
    draw,
    exposed: () => nodes.filter((node) => !storm.guardians.includes(node)),
    guardians: [],
    troubledUntil: new Map(),
    strengths: new Map(),
    endsAt: 0,
  }
  const kinds = drawKinds(draw)
  const calmAt = clock.now + lastsMs
  const meanPause = draw.pick([5, 12, 30])
  platform.restartChance = world.scenario.restartChance
  for (;;) {
    await clock.sleep(Math.min(draw.between(1, beats(2 * meanPause)), calmAt - clock.now))
    if (clock.now >= calmAt) break
    const [name, start] = draw.pick(kinds)
    storm.endsAt = Math.min(calmAt, clock.now + draw.between(1, beats(draw.pick([5, 20, 20, 130]))))
    const end = start(storm)
    journal.note(`trouble: ${name}`, `for ${storm.endsAt - clock.now} ms`)
    if (end) clock.after(storm.endsAt - clock.now, end)
  }
  await clock.sleep(1)
  platform.restartChance = 0
}
