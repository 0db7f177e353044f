// Puts one seed's chain, nodes and Worker together.

import { type Address, domainSeparator } from 'viem'
import { requireEvmChain } from '../../src/chains/registry/registry.ts'
import { seededRandom } from '../chaos/random.ts'
import type { Json } from '../support/pay.ts'
import { Journal } from './journal.ts'
import { balanceSlot } from './model/blocks.ts'
import { Chain } from './model/chain.ts'
import { fiatToken, multicall3 } from './model/contracts.ts'
import { Node } from './model/node.ts'
import { addressOfKey } from './model/transaction.ts'
import type { Evaluate } from './platform/bundle.ts'
import { Clock } from './platform/clock.ts'
import { Platform } from './platform/platform.ts'
import { drawScenario } from './scenario.ts'

const L1_FEE_ORACLE = '0x420000000000000000000000000000000000000f'

export type World = ReturnType<typeof createWorld>

export function createWorld(seed: string, evaluate: Evaluate, print?: (line: string) => void) {
  const random = (actor: string) => seededRandom(seed, actor)
  const scenario = drawScenario(seed)
  const { evmId, blockTimeMs, confirmations } = scenario.rules
  const chainId = `eip155:${evmId}`
  const clock = new Clock(scenario.startsAt)
  const journal = new Journal(clock, print)
  journal.note(
    'scenario',
    JSON.stringify(scenario, (_key, value) => (typeof value === 'bigint' ? String(value) : value)),
  )
  const chain = new Chain(scenario.rules, clock, random('chain'), journal)
  const nodes = scenario.nodes.map((traits, index) => {
    const url = `https://node${index + 1}.invalid`
    return new Node(url, traits, { chain, clock, journal, random: random(url) })
  })

  const override = { upstreams: nodes.map(({ url }) => url), blockTimeMs, confirmations }
  const variables = {
    RELAYER_KEYS: scenario.keys.map(({ key }) => key).join(),
    GANGWAY_CONFIG: JSON.stringify({
      chains: { enabled: [chainId], overrides: { [chainId]: override } },
      evidence: { quorum: scenario.quorum },
      subscriptions: { minPeriodSeconds: 30 },
    }),
  }
  const network = (url: string, body: string) =>
    (nodes.find((node) => node.url === url) as Node).request(body)
  const platform = new Platform({ clock, journal, evaluate, variables, network, random: random('platform') })

  const listed: Json = requireEvmChain(variables, chainId)
  const usdc: Address = listed.usdc.address
  const domain = { ...listed.usdc.eip712, chainId: evmId, verifyingContract: usdc }
  chain.machine.install(usdc, fiatToken(domainSeparator({ domain })))
  chain.machine.install(listed.multicall3, multicall3)
  chain.machine.install(L1_FEE_ORACLE, { 'getL1Fee(bytes)': () => chain.market.l1Fee })

  const relayers = scenario.keys.map(({ key, funds }) => {
    chain.endow(balanceSlot(addressOfKey(key)), funds)
    return addressOfKey(key)
  })
  const addProject = (id: string, budget: bigint) => {
    const project = { id, dailyGwei: Number(budget / 10n ** 9n) }
    platform.d1.all(
      `insert into projects (id, name, origins, sign_in_domains, active, created_at) values (?1, ?1, '[]', '[]', 1, 0)`,
      project.id,
    )
    platform.d1.all(
      'insert into gas_budgets (project_id, chain_id, daily_gwei) values (?, ?, ?)',
      ...[project.id, chainId, project.dailyGwei],
    )
    platform.d1.all(
      `insert into webhooks (id, project_id, url, events, secret, created_at) values (?1, ?1, '', '["*"]', '', 0)`,
      project.id,
    )
    return project
  }
  const projects = scenario.budgets.map((budget, index) => addProject(`project${index + 1}`, budget))

  return {
    ...{ scenario, clock, journal, chain, nodes, platform, chainId, usdc, relayers, projects, random },
    /** A project that is not among those that all workloads share. */
    addProject,
    /** So many beats, in milliseconds. */
    beats: (count: number) => count * scenario.beatMs,
    /** The project that must pay for a relayer's call, by the call's data. Workloads fill it in. */
    sponsors: new Map<string, string>(),
  }
}
