import { expect, test } from 'vitest'
import { newMember } from '../projects/team.ts'
import { BASE_USDC, fieldOf, openConsole } from './operator.ts'

const [PAYEE, OTHER, PLAYER] = ['22', '33', '44'].map((byte) => `0x${byte.repeat(20)}`)
const PACK = { name: 'Kit', price: '0', conditional: 'false', reissuable: 'true' }

test('a subscription is refused in plain words, and made once however often it is sent', async () => {
  const { project, visitor, api, addMerchant, read, submit } = await openConsole()
  expect(await read('new-subscription')).toContain('Set up your shop')
  const form = {
    ...{ merchantId: await addMerchant(PAYEE), reference: 'Table 4', description: 'Club', once: 'a' },
    ...{ amount: '12,50', currency: 'USD', every: '2', unit: 'weeks', periods: '6' },
  }
  for (const [change, message] of [
    [{ every: '53' }, 'Must come to at most 366 days'],
    [{ unit: 'minutes' }, 'Cannot be more often than every hour'],
    [{ periods: '1001' }, 'Must be 1,000 or less'],
    [{ currency: 'EUR' }, 'paid in EURC, for which the merchant has no payout address'],
  ] as const)
    expect(await submit('subscriptions', { ...form, ...change })).toContain(message)
  // The page that follows is not opened: it asks the chain's nodes, and none runs here.
  for (const _ of [1, 2]) await visitor.post(`${project.path}/subscriptions`, form)
  expect(await read('subscriptions')).toContain('Table 4 Pending 12.50 USD every 2 weeks')
  const { data } = (await api('GET', '/v1/subscriptions')).body
  expect(data).toMatchObject([{ amount: { value: '1250' }, periodSeconds: 14 * 86_400, periods: 6 }])
  expect(await submit(`subscriptions/${data[0].subscriptionId}/cancel`)).toContain('is cancelled')
  expect(await read('subscriptions?status=cancelled&search=Table 4')).toContain('Table 4 Cancelled')
})

test("USDT is not a pack's default, and is said not to be offered until plain transfers are taken", async () => {
  const { api, addMerchant, read } = await openConsole()
  const id = await addMerchant(PAYEE)
  expect(await read(`merchants/${id}`)).not.toContain('not offered')
  const asset = 'eip155:1/erc20:0xdac17f958d2ee523a2206206994597c13d831ec7'
  await api('POST', `/v1/merchants/${id}/settlements/crypto`, {
    settlements: [{ asset, destination: `eip155:1:${PAYEE}` }],
  })
  expect(await read('new-pack')).toMatch(/Paid in USDC on Base.*USDT on Ethereum/)
  expect(await read(`merchants/${id}`)).toContain('Buyers are not offered USDT')
  await api('PATCH', `/v1/merchants/${id}`, { acceptTransfers: true })
  expect(await read(`merchants/${id}`)).not.toContain('not offered')
})

test('a pack is paid only at a confirmed address, and only an owner chooses among several', async () => {
  const { project, api, addMerchant, submit } = await openConsole()
  const paidTo = (address: string) => ({ ...PACK, price: '4.99', paidIn: `${BASE_USDC} ${address}` })
  expect(await submit('packs', { ...PACK, price: '1' })).toContain('Must be 0 until')
  await addMerchant(PAYEE)
  expect(await submit('packs', paidTo(OTHER))).toContain('no longer a payout address')
  const developer = await newMember(project, 'developer')
  expect(await submit('packs', paidTo(PAYEE), developer)).toContain('The pack is created')
  await addMerchant(OTHER, 'Second')
  const [{ id }] = (await api('GET', '/v1/packs')).body.data
  expect(await submit(`packs/${id}`, paidTo(OTHER), developer)).toContain('only an owner may choose')
  expect(await submit(`packs/${id}`, { ...PACK, price: '3' }, developer)).toContain('The pack is saved')
  const stored = async () => (await api('GET', `/v1/packs/${id}`)).body
  expect(await stored()).toMatchObject({ price: '3000000', paymentReceiver: `eip155:8453:${PAYEE}` })
  await submit(`packs/${id}`, paidTo(OTHER))
  expect(await stored()).toMatchObject({ price: '4990000', paymentReceiver: `eip155:8453:${OTHER}` })
})

test('editing a pack keeps what the form cannot show, and a repeated form issues once', async () => {
  const { api, submit } = await openConsole()
  const sword = { name: 'Sword, long', description: 'Sharp.', image_uri: 'ipfs://sword' }
  const metadata = { name: 'Kit', items: [sword], additional_payment_tokens: ['LORDS'] }
  const { id } = (await api('POST', '/v1/packs', { price: '0', paymentToken: BASE_USDC, metadata })).body
  await submit(`packs/${id}`, { ...PACK, items: 'Shield\r\n\r\nSword, long\r\n' })
  for (const _ of [1, 2]) await submit(`packs/${id}/orders`, { recipient: PLAYER, quantity: '2', once: 'a' })
  expect((await api('GET', `/v1/packs/${id}`)).body).toMatchObject({
    issued: 2,
    metadata: { ...metadata, items: [{ name: 'Shield' }, sword] },
  })
  expect(await submit(`packs/${id}`, { ...PACK, supply: '1' })).toContain('Is less than what has been issued')
  await submit(`packs/${id}`, { ...PACK, conditional: 'true' })
  for (const _ of [1, 2]) await submit(`packs/${id}/vouchers`, { recipient: PLAYER, once: 'b' })
  expect((await api('GET', `/v1/packs/${id}/vouchers`)).body.data).toHaveLength(1)
})

test("a pack is priced in any of the registry's tokens, by that token's decimals", async () => {
  const { api, addMerchant, html, submit } = await openConsole()
  await addMerchant(PAYEE)
  const [, paidIn] = /value="([^"]+)"[^>]*>WETH on Base, to Harbour Coffee/.exec(await html('new-pack'))
  expect(await submit('packs', { ...PACK, price: '0.0025', paidIn })).toContain('0.0025 WETH')
  const [pack] = (await api('GET', '/v1/packs')).body.data
  expect(pack).toMatchObject({ price: '2500000000000000', paymentReceiver: `eip155:8453:${PAYEE}` })
  expect(fieldOf(await html(`packs/${pack.id}/edit`), 'price')).toBe('0.0025')
})
