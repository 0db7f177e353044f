// Console routes for the health of the RPC nodes and the relayers.
import { listChains, requireChain } from '../../chains/registry/registry.ts'
import { probeUpstreams } from '../../chains/rpc/upstream-health.ts'
import { relayersScreen } from '../../pages/console/relayers.tsx'
import { renderNodes, upstreamsScreen } from '../../pages/console/upstreams.tsx'
import { payChains } from '../../pay/settings.ts'
import { checkRelayers } from '../../pay/settlement/relayer-health.ts'
import { fanOut } from '../../runtime/fan-out.ts'
import { inspectRelayers } from '../../sessions/starknet/paymaster/relayer.ts'
import { findTroubles, knownTroubles } from './chain-troubles.ts'
import { ConsoleApi } from './console-api.ts'

export const healthApi = new ConsoleApi()

healthApi.page(
  {
    path: '/console/upstreams',
    operationId: 'consoleShowUpstreams',
    summary: "Show the upstreams' health",
    scope: 'operator',
  },
  async ({ env }) => upstreamsScreen(listChains(env), await knownTroubles(env, listChains(env))),
)

// The page checks each chain in its own request, since all nodes together would exceed the subrequest limit.
healthApi.page(
  {
    path: '/console/upstreams/{chainId}',
    operationId: 'consoleCheckUpstreams',
    summary: "Ask a chain's nodes now",
    scope: 'operator',
    reply: { description: 'Table rows, for the upstreams page.', contentType: 'text/html' },
  },
  async ({ env, params }) => {
    const chain = requireChain(env, params.chainId)
    const health = await probeUpstreams(env, chain)
    return renderNodes(chain, health, await findTroubles(env, chain))
  },
)

healthApi.page(
  {
    path: '/console/relayers',
    operationId: 'consoleShowRelayers',
    summary: "Show the relayers' balances",
    scope: 'operator',
  },
  async ({ env }) => {
    const [evm, starknet] = await Promise.all([
      fanOut(payChains(env), 4, async (chain) => ({ chain, gas: await checkRelayers(env, chain) })),
      inspectRelayers(env),
    ])
    return relayersScreen(env, evm, starknet)
  },
)
