import { beforeAll, expect, test } from 'vitest'
import { successBody } from '../../../devnet/api-request.ts'
import { type Json, openShop, payWallet, usdcOf } from '../../support/pay.ts'
import { type Stack, sharedStack } from '../../support/stack.ts'

const usd = (cents: number) => ({ unit: 'iso4217/USD', value: String(cents) })
let stack: Stack
beforeAll(async () => {
  stack = await sharedStack()
})

async function openLink(fields: Json) {
  const shop = await openShop(stack)
  const create = (body: Json) => shop.api('/v1/payment-links', { body: { description: 'Class', ...body } })
  const link = successBody(await create(fields))
  const path = `/v1/payment-links/${link.id}`
  const start = (body: Json = {}) => stack.request<Json>(`${path}/payments`, { body })
  const read = async () => successBody(await shop.api(path))
  return { shop, link, path, create, start, read }
}

test('of five buyers who race for two uses, two pay, and the count outlives their payments', async () => {
  const { shop, link, start, read } = await openLink({ amount: usd(1250), maxUses: 2 })
  const wallet = payWallet(stack)
  const signed = await Promise.all(
    Array.from({ length: 5 }, async () => {
      const { paymentId } = successBody(await start())
      return { paymentId, ...(await wallet.sign(paymentId, await stack.fundedAccount())) }
    }),
  )
  expect(await read()).toMatchObject({ status: 'active', uses: 0, pendingUses: 0 })
  const replies = await Promise.all(signed.map((each) => wallet.confirm(each.paymentId, each)))
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 409, 409, 409])
  expect(replies.find(({ status }) => status === 409).body.message).toContain('You have not been charged')
  const winners = signed.filter((_, index) => replies[index].status === 200)
  const [{ info }] = await Promise.all(winners.map(({ paymentId }) => wallet.final(paymentId)))
  expect(await usdcOf(stack.chain(8453), shop.payee.address)).toBe(25_000_000n)

  const receipt = await (await fetch(`${stack.url}/pay/${winners[0].paymentId}/receipt`)).text()
  for (const fact of ['Harbour Coffee', 'Class', '12.50 USD', '12.50 USDC', '1 USDC = 1 USD', info.txId])
    expect(receipt).toContain(fact)
  const loser = signed.find((each) => !winners.includes(each))
  expect((await fetch(`${stack.url}/pay/${loser.paymentId}/receipt`)).status).toBe(409)

  await stack.sql('delete from payments where project_id = ?', shop.project.id)
  expect(await read()).toMatchObject({ status: 'used_up', uses: 2, pendingUses: 0 })
  expect((await start()).body.code).toBe('link_used_up')
  expect(await (await fetch(link.url)).text()).toContain('This link is closed')
})

test("one price's worth of money cannot hold two uses", async () => {
  const wallet = payWallet(stack)
  const buyer = await stack.fundedAccount()
  const cents = Number((await usdcOf(stack.chain(8453), buyer.address)) / 10_000n)
  const { start, read } = await openLink({ amount: usd(cents), maxUses: 3 })
  const signed = await Promise.all(
    Array.from({ length: 3 }, async () => {
      const { paymentId } = successBody(await start())
      return { paymentId, ...(await wallet.sign(paymentId, buyer)) }
    }),
  )
  const replies = await Promise.all(signed.map((each) => wallet.confirm(each.paymentId, each)))
  expect(replies.filter(({ status }) => status === 200)).toHaveLength(1)
  const { uses, pendingUses } = await read()
  expect(uses + pendingUses).toBe(1)
})

test('opening a link creates nothing, and its form takes only an amount within bounds', async () => {
  const { shop, link, start } = await openLink({ minAmount: usd(500), maxAmount: usd(200_000) })
  const submit = (amount: string) =>
    fetch(link.url, { method: 'POST', body: new URLSearchParams({ amount }), redirect: 'manual' })
  for (const url of [`${link.url}?utm_source=chat`, link.qrUrl]) expect((await fetch(url)).status).toBe(200)
  expect(await (await submit('4.99')).text()).toContain('The amount must be at least 5 USD.')
  expect((await start({ amount: usd(200_001) })).body.message).toBe('amount.value: must be at most 2000 USD')
  expect((await start({ amount: { unit: 'EUR', value: 900 } })).body.field).toBe('amount.unit')
  expect((await start()).body.field).toBe('amount')
  expect(await stack.sql('select id from payments where project_id = ?', shop.project.id)).toEqual([])

  const id = (await submit('7,5')).headers.get('location').replace('/pay/', '')
  expect(await shop.read(id)).toMatchObject({ amount: usd(750), description: 'Class', referenceId: link.id })
})

test('a link that is switched off refuses new payments and a signature for an open one', async () => {
  const { shop, path, start, create } = await openLink({ amount: usd(100) })
  expect((await start({ amount: usd(1) })).body.message).toBe('amount.value: must be exactly 1 USD')
  const wallet = payWallet(stack)
  const { paymentId } = successBody(await start())
  const signed = await wallet.sign(paymentId, await stack.fundedAccount())
  await shop.api(path, { method: 'PATCH', body: { active: false } })
  expect((await start()).body.code).toBe('link_off')
  expect((await wallet.confirm(paymentId, signed)).body.message).toContain('switched this link off')
  await shop.api(path, { method: 'PATCH', body: { active: true } })
  expect((await wallet.confirm(paymentId, signed)).status).toBe(200)

  expect((await create({ amount: usd(100), minAmount: usd(1) })).body.field).toBe('minAmount')
  expect((await create({ minAmount: usd(500), maxAmount: usd(400) })).body.field).toBe('maxAmount.value')
  const newest = successBody(await create({}))
  const first = successBody(await shop.api('/v1/payment-links?limit=1'))
  expect(first.data).toEqual([{ ...newest, amount: null, minAmount: usd(100) }])
  const rest = successBody(await shop.api(`/v1/payment-links?cursor=${first.nextCursor}`))
  expect(rest.data.map(({ id }) => `/v1/payment-links/${id}`)).toEqual([path])
})

test('an edited link keeps its URL and its uses, and a payment that was started keeps its price', async () => {
  const { shop, link, path, start } = await openLink({ amount: usd(1250), maxUses: 1 })
  const edit = (body: Json) => shop.api(path, { method: 'PATCH', body })
  const { paymentId } = successBody(await start())
  successBody(await edit({ amount: usd(1400), description: 'Cupping' }))
  await payWallet(stack).pay(paymentId, await stack.fundedAccount())
  expect(await usdcOf(stack.chain(8453), shop.payee.address)).toBe(12_500_000n)
  expect((await shop.read(paymentId)).description).toBe('Class')

  expect((await edit({ maxUses: 2 })).body).toMatchObject({ url: link.url, uses: 1, status: 'active' })
  const next = await shop.read(successBody(await start()).paymentId)
  expect(next).toMatchObject({ amount: usd(1400), description: 'Cupping' })
})

test('an invoice is open for up to 90 days, and its authorization for two hours', async () => {
  const shop = await openShop(stack)
  const now = Math.floor(Date.now() / 1000)
  const inDays = (days: number) => now + days * 86_400
  expect((await shop.post({ expiresAt: inDays(8) })).status).toBe(400)
  expect((await shop.post({ invoice: true, expiresAt: inDays(91) })).body.message).toContain('90 days')
  const id = await shop.create({ invoice: true, expiresAt: inDays(90) })
  const wallet = payWallet(stack)
  const signed = await wallet.sign(id, await stack.fundedAccount())
  expect(Number(signed.message.validBefore)).toBe(signed.option.expiresAt + 3600)
  expect(signed.option.expiresAt).toBeLessThan(now + 4000)
  successBody(await wallet.confirm(id, signed))
  expect((await wallet.final(id)).status).toBe('succeeded')
})
