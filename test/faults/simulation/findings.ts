// Where the simulation shows each fault of `UNFIXES`.

import type { Invariant } from '../../simulation/journal.ts'
import { drawScenario, type Scenario } from '../../simulation/scenario.ts'
import { stormHas } from '../../simulation/storm.ts'
import type { Unfix } from '../../simulation/unfixes.ts'

interface Finding {
  breaks: Invariant
  /** A seed that shows it, and that still did when the Worker's chance was shifted, as a change of code does. */
  seed: string
  /** What a seed needs in order to show it. No change to the Worker's code alters a seed's scenario or its kinds of trouble. */
  needs(scenario: Scenario, seed: string): boolean
}

export const FOUND: Record<Unfix, Finding> = {
  'orphan-receipt': {
    breaks: 'only-if-paid',
    seed: '343',
    needs: ({ nodes }, seed) => nodes.length > 1 && stormHas(seed, 'a node halts on an orphan'),
  },
  'mixed-backends': {
    breaks: 'if-paid',
    seed: '40',
    needs: ({ nodes }) => nodes.some(({ lags }) => lags?.includes(30)),
  },
  'first-node-logs': {
    breaks: 'ends',
    seed: '72',
    needs: ({ nodes: [first, ...others] }) => first?.logs === 'empty' && others.some(({ logs }) => !logs),
  },
  'one-blocks-all': {
    breaks: 'ends',
    seed: '464',
    needs: ({ nodes }) => nodes.every(({ logs }) => logs === 'disabled'),
  },
  'refusal-stalls': {
    breaks: 'no-stall',
    seed: '405',
    needs: ({ nodes, rules }, seed) =>
      rules.evmId === 137 && nodes.every(({ feeCap }) => feeCap) && stormHas(seed, 'the base fee spikes'),
  },
  'sweep-unseen': { breaks: 'if-paid', seed: '26', needs: ({ isMixed }) => isMixed },
  'cancel-ignored': { breaks: 'charged-once', seed: '188', needs: ({ isMixed }) => isMixed },
  'stranger-unrecorded': {
    breaks: 'ends',
    seed: '26',
    needs: ({ isMixed, nodes }) => isMixed && nodes.some(({ logs, logHistory }) => !logs && !logHistory),
  },
}

const SPARE_SEEDS = 60

/** A change to the code can change a seed's run, so the known seed is followed by quick ones that have what it takes. */
export function* seedsFor(fault: Unfix) {
  const { seed: known, needs } = FOUND[fault]
  yield known
  for (let next = 0, left = SPARE_SEEDS; left > 0; next++) {
    const seed = String(next)
    const scenario = drawScenario(seed)
    if (seed === known || scenario.crowd > 1 || !needs(scenario, seed)) continue
    left--
    yield seed
  }
}
