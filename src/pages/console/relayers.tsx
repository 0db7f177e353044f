// The screen that shows the relayers' gas balances.
import { type Chain, requireChain } from '../../chains/registry/registry.ts'
import { hex } from '../../chains/starknet/felt.ts'
import type { RelayerGas } from '../../pay/settlement/relayer-gas.ts'
import { relayerSettings } from '../../relayers/evm/settings.ts'
import type { RelayerStanding } from '../../sessions/starknet/paymaster/relayer.ts'
import { coins, counted } from './format.ts'
import { Empty, Panel } from './parts.tsx'
import { Table } from './table.tsx'
import { Network, None, OnChain, Status } from './values.tsx'
import type { Screen } from './visit.ts'

interface Row {
  chainId: string
  status: 'ok' | 'low' | 'failing' | 'not checked'
  address?: string
  balance?: string | undefined
  paymentsLeft?: number
}

export function relayersScreen(
  env: object,
  evm: { chain: Chain; gas: RelayerGas }[],
  starknet: RelayerStanding[],
): Screen {
  const rows = [
    ...evm.flatMap(({ chain, gas }) => evmRows(env, chain, gas)),
    ...starknet.map(
      ({ chainId, address, balance, status }): Row => ({
        chainId,
        status,
        address: hex(address),
        balance: balance === undefined ? undefined : coins(balance, 'STRK'),
      }),
    ),
  ]
  return {
    title: 'Relayers',
    body: (
      <>
        {evm.map(
          ({ chain, gas }) =>
            gas.status !== 'ok' && (
              <p class={`notice ${gas.status === 'failing' ? 'bad' : 'warn'}`}>
                <strong>{chain.name}:</strong> {gas.detail}
              </p>
            ),
        )}
        {starknet.map(
          ({ chainId, stuck }) =>
            stuck && (
              <p class="notice bad">
                <strong>{requireChain(env, chainId).name}:</strong> {stuck}
              </p>
            ),
        )}
        <Panel
          title="Balances"
          note="These accounts pay the gas of every project. To top one up, send the network's coin to its address."
        >
          {rows.length === 0 ? (
            <Empty icon="relayers" title="No chain has a relayer">
              <p>
                Name a chain in the setting <code>pay.chains</code> or <code>starknet.relayers</code>.
              </p>
            </Empty>
          ) : (
            <Table<Row>
              label="Relayers"
              rows={rows}
              columns={[
                { title: 'Network', cell: ({ chainId }) => <Network id={chainId} /> },
                { title: 'Status', kind: 'status', cell: ({ status }) => <Status of={status} /> },
                {
                  title: 'Address',
                  kind: 'text',
                  cell: ({ chainId, address }) =>
                    address ? <OnChain chainId={chainId} kind="address" of={address} /> : <None />,
                },
                { title: 'Balance', kind: 'number', cell: ({ balance }) => balance ?? <None /> },
                {
                  title: 'Enough for',
                  kind: 'number',
                  cell: ({ paymentsLeft }) =>
                    paymentsLeft === undefined ? <None /> : counted(paymentsLeft, 'payment'),
                },
              ]}
            />
          )}
        </Panel>
      </>
    ),
  }
}

function evmRows(env: object, chain: Chain, { keys, status }: RelayerGas): Row[] {
  if (keys === undefined) return [{ chainId: chain.id, status: 'not checked' }]
  return keys.map(({ address, balance, paymentsLeft }) => {
    const isLow = paymentsLeft < relayerSettings(env).lowGasPayments
    return {
      chainId: chain.id,
      status: status === 'failing' ? 'failing' : isLow ? 'low' : 'ok',
      address,
      balance: coins(balance, chain.nativeCurrency.symbol),
      paymentsLeft,
    }
  })
}
