import { type Hex, toHex } from 'viem'
import { describe, expect, test } from 'vitest'
import { CONFIRMATIONS } from '../../../devnet/chains/start.ts'
import { embeddedSession, type Json, onBase } from '../../support/sessions.ts'
import { sharedStack } from '../../support/stack.ts'

const stack = await sharedStack()
const base = stack.chain(8453)
const account = await stack.fundedAccount({ chains: [8453] })
const transactionHash = await base.wallet(account).sendTransaction({ to: account.address, value: 1n })
await base.public.waitForTransactionReceipt({ hash: transactionHash, confirmations: CONFIRMATIONS })

describe.concurrent("a wallet's report of its batch", () => {
  async function statusAfter(report: object, walletId: string = 'wallet-1') {
    const offered = ['wallet_sendCalls', 'wallet_getCallsStatus']
    const { exchange } = await embeddedSession(stack, onBase(account), ['wallet_sendCalls'], { offered })
    const batch = { chainId: toHex(8453), calls: [{ to: account.address }] }
    const { id } = (await exchange('wallet_sendCalls', [batch], () => walletId)).result
    return (await exchange('wallet_getCallsStatus', [id], () => report)).result
  }
  const mined = (status: unknown) => [{ transactionHash, status, logs: null }]

  test.each([
    [{ status: 200 }, 200, 0],
    [{ status: 'CONFIRMED', receipts: null, atomic: null, capabilities: null }, 200, 0],
    [{ status: '200', receipts: mined('success') }, 200, 1],
    [{ status: '0xc8', receipts: mined(true)[0] }, 200, 1],
    [{ status: 'success', receipts: mined('reverted') }, 500, 1],
    [{ status: 'failure' }, 500, 0],
    [{ status: 300, receipts: [null] }, 400, 0],
    [{ status: 600, receipts: [] }, 600, 0],
    [{ status: 'PENDING' }, 100, 0],
    [{ status: 'CONFIRMED', receipts: [{ transactionHash: `0x${'12'.repeat(32)}` }] }, 100, 0],
  ])('%j is status %i', async (report, status, receipts) => {
    const result = await statusAfter(report)
    expect([result.status, result.receipts.length]).toEqual([status, receipts])
  })

  test("without receipts gets the chain's, if the wallet's id is a transaction's hash", async () => {
    const result = await statusAfter({ status: 200 }, transactionHash)
    expect(result).toMatchObject({ status: 200, receipts: [{ transactionHash, status: '0x1' }] })
  })
})

test('typed data without a domain type is signed by a wallet that, like MetaMask, works none out', async () => {
  const { exchange } = await embeddedSession(stack, onBase(account), ['eth_signTypedData_v4'])
  const typedData = {
    domain: { name: 'Shop', chainId: 8453 },
    types: { Order: [{ name: 'id', type: 'uint256' }] },
    primaryType: 'Order',
    message: { id: 7 },
  }
  const sign = ({ params }: Json): Promise<Hex> => {
    const asked = JSON.parse(params[1])
    return account.signTypedData({ ...asked, types: { EIP712Domain: [], ...asked.types } })
  }
  const { result } = await exchange('eth_signTypedData_v4', [account.address, typedData], sign)
  expect(result).toBe(await account.signTypedData(typedData as never))
})

test("a Ledger's signature with a v of 0 or 1 reaches the app as contracts take it", async () => {
  const { exchange } = await embeddedSession(stack, onBase(account), ['personal_sign'])
  const usual = await account.signMessage({ message: 'Hello' })
  const ledgers = `${usual.slice(0, -2)}${usual.endsWith('1b') ? '00' : '01'}`
  expect((await exchange('personal_sign', ['Hello', account.address], () => ledgers)).result).toBe(usual)
})
