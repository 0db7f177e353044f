import { type Address, encodeFunctionData, erc20Abi, type Hex, keccak256, parseGwei } from 'viem'
import { sum } from '../../../src/runtime/bigints.ts'
import { openTransferShop } from '../../support/deposits.ts'
import { type Json, usdcOf } from '../../support/pay.ts'
import { expectStatus } from '../client.ts'
import type { Traffic } from '../invariants.ts'
import { CONFIRMATIONS } from '../miner.ts'
import type { World } from '../world.ts'
import { farExpiry } from './checkout.ts'

interface Sale {
  id: string
  address: Address
  value: bigint
  transfers: Hex[]
}

/** An exchange pays each sale to its deposit address, and every other one in two parts. */
export async function depositTraffic(world: World): Promise<Traffic> {
  const { stack, chain, client, receiver, owed } = world
  const shop = await openTransferShop(stack, 8453)
  await receiver.subscribe(stack.url, shop.project.secretKey)
  const exchange = await stack.fundedAccount()
  const payeeHad = await usdcOf(chain, shop.payee.address)
  const sales: Sale[] = []
  let nonce = 0

  /** A reorg drops the transaction, so it is broadcast until it is deeper than any reorg. */
  async function withdraw(to: Address, value: bigint) {
    const serializedTransaction = await exchange.signTransaction({
      ...{ chainId: 8453, nonce: nonce++, to: chain.usdc, gas: 200_000n, maxFeePerGas: parseGwei('100') },
      data: encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [to, value] }),
    })
    const hash = keccak256(serializedTransaction)
    await client.until('a withdrawal', async () => {
      const head = await chain.public.getBlockNumber({ cacheTime: 0 })
      const receipt = await chain.public.getTransactionReceipt({ hash }).catch(() => undefined)
      if (receipt) return head - receipt.blockNumber >= CONFIRMATIONS
      // The node refuses it while it is in the pool.
      await chain.public.sendRawTransaction({ serializedTransaction }).catch(() => undefined)
      return false
    })
    return hash
  }

  async function sell() {
    const body = { referenceId: `sent-${sales.length}`, expiresAt: farExpiry() }
    const id: string = expectStatus(await client.ask('a sale', () => shop.post(body)), 200, 201).body
      .paymentId
    const instruction = expectStatus(await client.ask('an address', () => shop.ask(id)), 200).body
    const sale: Sale = { id, address: instruction.address, value: BigInt(instruction.value), transfers: [] }
    const first = sales.length % 2 === 0 ? sale.value / 3n : 0n
    sales.push(sale)
    owed.push({ type: 'payment.succeeded', subject: id }, { type: 'payment.settled', subject: id })
    for (const part of [first, sale.value - first].filter((value) => value > 0n))
      sale.transfers.push(await withdraw(sale.address, part))
  }

  const read = async (id: string): Promise<Json> =>
    expectStatus(await client.ask('a payment', () => shop.api(`/v1/payments/${id}`)), 200).body

  return {
    rounds: [sell],
    async drain() {
      for (const { id, address } of sales) {
        await client.until(`the end of ${id}`, async () => (await read(id)).status !== 'requires_action')
        await client.until(`the sweep of ${id}`, async () => (await usdcOf(chain, address)) === 0n)
      }
    },
    async check(verify) {
      for (const { id, value, transfers: sent } of sales) {
        const { status, exception, transfers } = await read(id)
        const counted = sum(transfers.map((transfer: Json) => BigInt(transfer.value)))
        verify('deposit-counted', counted === value, `${id} counts ${counted} of the ${value} that were sent`)
        verify(
          'deposit-counted',
          status === 'succeeded' && exception === null,
          `${id} is ${status}, ${exception}`,
        )
        const named = transfers.every(({ txHash }: Json) => txHash === null || sent.includes(txHash))
        verify('deposit-counted', named, `${id} names a transaction that did not pay it`)
      }
      const [held, total] = [await usdcOf(chain, shop.payee.address), sum(sales.map(({ value }) => value))]
      verify('deposit-counted', held - payeeHad === total, `The payee gained ${held - payeeHad} of ${total}`)
    },
  }
}
