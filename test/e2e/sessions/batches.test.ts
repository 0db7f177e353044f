import { encodeFunctionData, erc20Abi, type Hex, multicall3Abi, toHex } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { describe, expect, test } from 'vitest'
import { CONFIRMATIONS } from '../../../devnet/chains/start.ts'
import {
  embeddedSession,
  type Handler,
  type Json,
  keyHandler,
  onBase,
  type TestSession,
} from '../../support/sessions.ts'
import { sharedStack, until } from '../../support/stack.ts'

const stack = await sharedStack()
const base = stack.chain(8453)
const chainId = '0x2105'
const stranger = () => privateKeyToAccount(generatePrivateKey())
const funded = () => stack.fundedAccount({ chains: [8453] })
const decline: Handler = () => Promise.reject({ code: 4001, message: 'No' })
const payment = { to: stranger().address, value: '0x1' }
/** With a gas limit of its own, so that the wallet sends it although it reverts. */
const reverting = {
  to: base.usdc,
  data: encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [payment.to, 2n ** 200n] }),
  capabilities: { gasLimitOverride: { value: toHex(90_000) } },
}

function finalStatus(session: TestSession, id: string): Promise<Json> {
  return until(async () => {
    const { result } = await session.rpc('wallet_getCallsStatus', [id])
    return result.status !== 100 && result
  })
}

describe.concurrent('EIP-5792 for a wallet without batches', () => {
  async function connect(offered = ['eth_sendTransaction']) {
    const account = await funded()
    const connected = await embeddedSession(stack, onBase(account), ['wallet_sendCalls'], { offered })
    return { ...connected, account, send: keyHandler(stack, account) }
  }

  test('refuses what it cannot do before the wallet hears of it', async () => {
    const { session, wallet } = await connect()
    const gas = (value: string) => ({
      calls: [{ ...payment, capabilities: { gasLimitOverride: { value } } }],
    })
    const cases: [object, number][] = [
      [{ atomicRequired: true }, 5760],
      [{ capabilities: { paymasterService: { url: 'https://example.com' } } }, 5700],
      [{ calls: [{ ...payment, capabilities: { other: {} } }] }, 5700],
      [{ chainId: '0xa' }, 5710],
      [{ calls: Array(51).fill(payment) }, 5740],
      [{ from: stranger().address }, 4100],
      [{ calls: [{ ...payment, data: '0xfbadbaf01' }] }, -32602],
      [{ id: `0x${'0'.repeat(8193)}` }, -32602],
      [gas('0x0'), -32602],
      [gas(toHex(2n ** 62n)), -32602],
    ]
    for (const [change, code] of cases) {
      const { error } = await session.rpc('wallet_sendCalls', [{ chainId, calls: [payment], ...change }])
      expect([change, error.code]).toEqual([change, code])
    }
    expect((await session.rpc('wallet_getCallsStatus', ['0x01'])).error.code).toBe(5730)
    expect((await session.rpc('wallet_showCallsStatus', ['0x01'])).error.code).toBe(5730)
    expect((await session.rpc('wallet_getCapabilities', [stranger().address])).error.code).toBe(4100)
    expect((await session.rpc('wallet_getCapabilities', [null, ['0x02105', '0x1']])).result).toEqual({
      '0x0': { gasLimitOverride: { supported: true } },
      [chainId]: {
        gasLimitOverride: { supported: true },
        atomic: { status: 'unsupported', supported: 'unsupported' },
      },
    })
    // The wallet offered it only to carry batches.
    expect((await session.rpc('eth_sendTransaction', [payment])).error.code).toBe(4100)
    expect(await wallet.waiting()).toEqual([])
  })

  test("keeps an app's id unique for its sender, also in another session", async () => {
    const { session, exchange, account, send } = await connect()
    const batch = [
      { id: 'order-1', chainId: '0x02105', calls: [payment], capabilities: { other: { optional: true } } },
    ]
    expect((await exchange('wallet_sendCalls', batch, send)).result).toEqual({ id: 'order-1' })
    expect(await finalStatus(session, 'order-1')).toMatchObject({
      id: 'order-1',
      version: '2.0.0',
      chainId,
      status: 200,
    })
    expect((await session.rpc('wallet_showCallsStatus', ['order-1'])).result).toBeNull()
    expect((await session.rpc('wallet_sendCalls', batch)).error.code).toBe(5720)
    const again = await embeddedSession(stack, onBase(account), ['wallet_sendCalls'], {
      offered: ['eth_sendTransaction'],
    })
    expect((await again.session.rpc('wallet_sendCalls', batch)).error.code).toBe(5720)
    await (await connect()).session.start('wallet_sendCalls', batch)
  })

  test('sends nothing more after a refusal: 400 at the first call, 600 later', async () => {
    const { session, wallet, exchange, send } = await connect()
    const calls = [payment, payment, payment]
    expect((await exchange('wallet_sendCalls', [{ id: 'none', chainId, calls }], decline)).error.code).toBe(
      4001,
    )
    expect((await session.rpc('wallet_getCallsStatus', ['none'])).result).toMatchObject({
      status: 400,
      receipts: [],
    })

    const { id } = (await exchange('wallet_sendCalls', [{ chainId, calls }], send)).result
    expect(id).toMatch(/^0x[0-9a-f]{128}$/)
    expect((await session.rpc('wallet_getCallsStatus', [id])).result.status).toBe(100)
    await wallet.serve(decline)
    expect(await finalStatus(session, id)).toMatchObject({ status: 600, receipts: [{ status: '0x1' }] })
    expect(await wallet.waiting()).toEqual([])
  })

  test('stops at a revert, and uses the gas limit of ERC-8132', async () => {
    const { session, wallet, exchange, send } = await connect()
    const { id } = (await exchange('wallet_sendCalls', [{ chainId, calls: [reverting, payment] }], send))
      .result
    const { status, receipts } = await finalStatus(session, id)
    expect([status, receipts.length, receipts[0].status]).toEqual([500, 1, '0x0'])
    expect((await base.public.getTransaction({ hash: receipts[0].transactionHash })).gas).toBe(90_000n)
    const name = `wallet:${session.sessionId}`
    await until(
      async () =>
        (await stack.objectSql('Session', name, 'select 1 from batches where open = 1')).length === 0,
    )
    expect(await wallet.waiting()).toEqual([])
  })

  test('also covers a wallet that only said it could batch', async () => {
    const { session, wallet, send } = await connect([
      'wallet_sendCalls',
      'wallet_getCallsStatus',
      'eth_sendTransaction',
    ])
    const sending = session.rpc('wallet_sendCalls', [{ chainId, calls: [payment] }])
    expect([(await wallet.serve(send)).method, (await wallet.serve(send)).method]).toEqual([
      'wallet_sendCalls',
      'eth_sendTransaction',
    ])
    expect((await finalStatus(session, (await sending).result.id)).status).toBe(200)
  })
})

test.concurrent("EIP-5792 for a wallet that batches holds the wallet's report against the chain", async () => {
  const account = await funded()
  const offered = [
    'wallet_sendCalls',
    'wallet_getCallsStatus',
    'wallet_getCapabilities',
    'wallet_showCallsStatus',
  ]
  const { session, wallet, exchange } = await embeddedSession(stack, onBase(account), ['wallet_sendCalls'], {
    offered,
  })
  const told = {
    '0x0': { paymasterService: { supported: true } },
    [chainId]: { atomic: { status: 'ready' } },
    '0x1': { secret: {} },
  }
  expect((await exchange('wallet_getCapabilities', [account.address], () => told)).result).toEqual({
    [chainId]: { paymasterService: { supported: true }, atomic: { status: 'ready', supported: 'ready' } },
  })

  let hash: Hex = '0x'
  const call = {
    to: base.usdc,
    data: encodeFunctionData({ abi: erc20Abi, functionName: 'approve', args: [payment.to, 1n] }),
  }
  const sent = await exchange(
    'wallet_sendCalls',
    [{ chainId, atomicRequired: true, calls: [call, call] }],
    async ({ params }) => {
      const calls = params[0].calls.map(({ to, data }: Json) => ({
        target: to,
        callData: data,
        allowFailure: false,
      }))
      const data = encodeFunctionData({ abi: multicall3Abi, functionName: 'aggregate3', args: [calls] })
      hash = await base
        .wallet(account)
        .sendTransaction({ to: '0xca11bde05977b3631167028862be2a173976ca11', data })
      await base.public.waitForTransactionReceipt({ hash, confirmations: CONFIRMATIONS })
      return { id: 'wallet-1' }
    },
  )
  const { id } = sent.result
  const status = (transactionHash: Hex, logs?: object[]) =>
    exchange('wallet_getCallsStatus', [id], () => ({
      status: 200,
      atomic: true,
      receipts: [{ transactionHash, status: '0x1', logs }],
    }))
  const invented = await status(`0x${'12'.repeat(32)}`)
  expect([invented.request.params, invented.result.status]).toEqual([['wallet-1'], 100])
  const { logs } = await base.public.getTransactionReceipt({ hash })
  const { address, topics, data } = logs[0] as Json
  const confirmed = await status(hash, [
    { address, topics, data },
    { address, topics, data: '0x99' },
  ])
  expect(confirmed.result).toMatchObject({
    id,
    status: 200,
    atomic: true,
    receipts: [{ logs: [{ data }, { data }] }],
  })
  // From here on the wallet may sleep.
  expect((await session.rpc('wallet_getCallsStatus', [id])).result).toEqual(confirmed.result)
  expect((await session.rpc('wallet_showCallsStatus', [id])).result).toBeNull()
  expect(await wallet.next()).toMatchObject({ method: 'wallet_showCallsStatus', params: ['wallet-1'] })
})
