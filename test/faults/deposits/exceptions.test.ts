import { beforeAll, describe, expect, test } from 'vitest'
import { successBody } from '../../../devnet/api-request.ts'
import { unixNow } from '../../../src/runtime/clock.ts'
import { assetOf, openTransferShop, withdraw } from '../../support/deposits.ts'
import { newAddress } from '../../support/packs.ts'
import { payWallet, usdcOf } from '../../support/pay.ts'
import { startReceiver } from '../../support/receiver.ts'
import { type Stack, sharedStack, until } from '../../support/stack.ts'

let stack: Stack
beforeAll(async () => {
  stack = await sharedStack()
})

const usd = (value: number) => ({ unit: 'iso4217/USD', value: String(value) })
const flagged = (flag: string) => (payment) => payment.exception === flag
const statsOf = async (shop) => successBody(await shop.api('/v1/payments')).stats

describe.concurrent('transfers that are amiss', { timeout: 180_000 }, () => {
  test('late money is flagged and swept, and the merchant can accept it', async ({ onTestFinished }) => {
    const [shop, receiver] = await Promise.all([openTransferShop(stack, 8453), startReceiver()])
    onTestFinished(() => receiver.close())
    await receiver.subscribe(stack.url, shop.project.secretKey)
    const { id, address } = await until(() => shop.open({ expiresAt: unixNow() + 4 }))
    await shop.when(id, ({ status }) => status === 'expired')
    expect((await shop.ask(id)).status).toBe(410)
    const txHash = await withdraw(shop.chain, address, 12_500_000n)
    const late = await receiver.waitForEvent('payment.late', ({ data }) => data.payment_id === id)
    expect(late.data).toMatchObject({ status: 'expired', exception: 'late', transfers: [{ tx_id: txHash }] })
    await until(async () => (await usdcOf(shop.chain, shop.payee.address)) === 12_500_000n)

    await stack.cron()
    expect((await shop.accept(id)).body).toMatchObject({ status: 'succeeded', exception: 'late' })
    await receiver.waitForEvent('payment.succeeded')
    await receiver.waitForEvent('payment.settled')
    expect(await statsOf(shop)).toMatchObject({ totalRevenue: [{ amount: 12.5 }] })
    const [entry] = await stack.sql(`select details from audit_entries where target = '${id}'`)
    expect(JSON.parse(entry.details)).toMatchObject({ received: '1250', worth: '12.50 USD' })
  })

  test('a buyer who signs and transfers has overpaid, and the excess can go back', async () => {
    const shop = await openTransferShop(stack, 8453)
    const [wallet, buyer] = [
      payWallet(stack),
      await stack.fundedAccount({ usdc: 12_500_000n, chains: [8453] }),
    ]
    const { id, address } = await shop.open()
    await wallet.pay(id, buyer)
    await withdraw(shop.chain, address, 12_500_000n)
    expect(await shop.when(id, flagged('overpaid'))).toMatchObject({
      status: 'succeeded',
      excess: usd(1250),
      refundable: usd(2500),
    })

    expect((await stack.request(`/pay/${id}/receipt`)).body).toContain('Over the price</dt><dd>12.50 USD')
    expect((await shop.refund(id, { amount: usd(2501) })).status).toBe(400)
    const refund = successBody(await shop.refund(id, { amount: usd(1250), to: buyer.address }))
    await wallet.pay(refund.refundPaymentId, shop.payee)
    expect(await shop.read(id)).toMatchObject({ net: usd(1250), refundable: usd(1250) })
  })

  test('refunding a short payment ends it, so that more money cannot complete it', async () => {
    const shop = await openTransferShop(stack, 8453)
    const { id, address } = await shop.open()
    await withdraw(shop.chain, address, 5_000_000n)
    await shop.when(id, flagged('underpaid'))
    const replies = await Promise.all([1, 2, 3].map(() => shop.refund(id)))
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 409, 409])
    await withdraw(shop.chain, address, 7_500_000n)
    expect(await shop.when(id, flagged('late'))).toMatchObject({ status: 'cancelled', refundable: usd(750) })
    expect((await shop.accept(id)).body.message).toContain('has the refund')
  })

  test('a token that was not asked for is flagged, swept only if it has a payout, and refunded as itself', async () => {
    const shop = await openTransferShop(stack, 1, ['usdt'])
    const { id, address } = await shop.open({ amount: usd(50_000) })
    await withdraw(shop.chain, address, 300_000_000n, { coin: 'eurc' })
    await withdraw(shop.chain, address, 200_000_000n, { coin: 'usdt' })
    const payment = await shop.when(id, ({ transfers }) => transfers.length === 2)
    expect(payment).toMatchObject({ status: 'requires_action', exception: 'wrong_asset', received: usd(0) })

    // Once the buyer chooses USDT, it counts, and adds up with USDC.
    expect((await shop.ask(id, 'usdt')).body.value).toBe('300000000')
    await withdraw(shop.chain, address, 300_000_000n)
    expect(await shop.when(id, ({ settlement }) => settlement)).toMatchObject({
      status: 'succeeded',
      exception: 'wrong_asset',
    })
    const [{ deposit }] = await stack.sql('select deposit from payments where id = ?', id)
    const swept = Object.fromEntries(JSON.parse(deposit).holdings.map((each) => [each.token, each.swept]))
    expect(swept).toMatchObject({
      [shop.chain.eurc.toLowerCase()]: '0',
      [shop.chain.usdt.toLowerCase()]: '200000000',
    })

    const euros = successBody(await shop.refund(id, { asset: assetOf(shop.chain, 'eurc') }))
    expect(euros).toMatchObject({ amount: usd(0), tokenAmount: { value: '300000000' } })
    expect((await shop.read(id)).refundableTokens.map(({ value }) => value)).toEqual([
      '300000000',
      '200000000',
    ])
  })

  test("money on another of the merchant's chains is noticed, and can be accepted", async () => {
    const shop = await openTransferShop(stack, 8453)
    const other = stack.chain(10)
    const settlements = [{ asset: assetOf(other), destination: `${other.caip2}:${shop.payee.address}` }]
    successBody(
      await shop.api(`/v1/merchants/${shop.merchantId}/settlements/crypto`, { body: { settlements } }),
    )
    const { id, address } = await shop.open()
    await withdraw(other, address, 12_500_000n)
    await shop.when(id, flagged('wrong_asset'))
    successBody(await shop.accept(id))
    expect(await shop.read(id)).toMatchObject({
      status: 'succeeded',
      exception: null,
      transaction: { networkId: 'eip155:10' },
    })
  })

  test('dust is not worth a sweep, and after a success flags nothing', async () => {
    const shop = await openTransferShop(stack, 8453)
    const { id, address } = await shop.open()
    await withdraw(shop.chain, address, 12_500_000n)
    const { settledAt } = await shop.when(id, ({ settlement }) => settlement)
    await withdraw(shop.chain, address, 1n)
    expect(await shop.when(id, ({ transfers }) => transfers.length === 2)).toMatchObject({
      exception: null,
      settledAt,
    })
    const mined = (await shop.chain.public.getBlockNumber()) + 3n
    await until(async () => (await shop.chain.public.getBlockNumber()) > mined)
    expect(await usdcOf(shop.chain, address)).toBe(1n)
  })

  test('a merchant names the transfer that paid a USDT refund, and it pays only one', async () => {
    const shop = await openTransferShop(stack, 10, ['usdt'])
    const { id, address } = await shop.open({}, 'usdt')
    await withdraw(shop.chain, address, 12_500_000n, { coin: 'usdt' })
    await shop.when(id, ({ isFinal }) => isFinal)
    const to = newAddress()
    const start = async () => successBody(await shop.refund(id, { amount: usd(500), to })).refundPaymentId
    const [first, second] = [await start(), await start()]
    const report = (refund: string, txHash: string) =>
      until(async () => {
        const reply = await shop.api(`/v1/payments/${refund}/transaction`, { body: { txHash } })
        return reply.status !== 503 && reply
      })
    const short = await withdraw(shop.chain, to, 4_999_999n, { coin: 'usdt' })
    const exact = await withdraw(shop.chain, to, 5_000_000n, { coin: 'usdt' })
    expect((await report(first, short)).body).toMatchObject({
      field: 'txHash',
      message: expect.stringContaining(`exactly 5 USDT to ${to.toLowerCase()}`),
    })
    for (const _ of ['once', 'again']) expect((await report(first, exact)).body.status).toBe('succeeded')
    expect((await report(second, exact)).body.message).toBe('It has paid another refund.')
    expect(await shop.read(id)).toMatchObject({ refunded: usd(500), refundable: usd(250) })
  })
})
