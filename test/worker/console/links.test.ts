import { expect, test } from 'vitest'
import { newMember, trailOf } from '../projects/team.ts'
import { BASE_USDC, fieldOf, openConsole } from './operator.ts'

const usd = (cents: number) => ({ unit: 'iso4217/USD', value: String(cents) })

async function openLink(fields: object) {
  const shop = await openConsole()
  await shop.addMerchant(`0x${'22'.repeat(20)}`)
  const { id } = (await shop.api('POST', '/v1/payment-links', { description: 'Clas', ...fields })).body
  const path = `/v1/payment-links/${id}`
  return {
    ...shop,
    id,
    stored: async () => (await shop.api('GET', path)).body,
    edit: async (body: object) => (await shop.api('PATCH', path, body)).body,
    // The page that follows is not opened: it asks the chain's nodes, and none runs here.
    save: (form: object, as = shop.visitor) => as.post(`${shop.project.path}/payment-links/${id}`, form),
    changes: async () =>
      (await trailOf(shop.project)).flatMap(({ action, details }) =>
        action === 'payment_link.changed' ? [details] : [],
      ),
  }
}

test('an edit changes only what it names, and the audit trail has each change', async () => {
  const { edit, changes } = await openLink({ amount: usd(1250), maxUses: 20 })
  expect(await edit({ description: 'Class' })).toMatchObject({ amount: usd(1250), maxUses: 20, active: true })
  expect(await edit({ maxAmount: null, maxUses: 20 })).toMatchObject({ amount: usd(1250) })
  expect(await edit({ amount: null, minAmount: usd(500) })).toMatchObject({
    amount: null,
    minAmount: usd(500),
  })
  expect(await edit({ maxAmount: usd(900) })).toMatchObject({ minAmount: usd(500), maxAmount: usd(900) })
  expect(await edit({ amount: usd(700), maxUses: null })).toMatchObject({
    minAmount: null,
    maxAmount: null,
    maxUses: null,
  })
  expect(await changes()).toEqual([
    { description: 'Class' },
    { minAmount: '5 USD', maxAmount: null },
    { minAmount: '5 USD', maxAmount: '9 USD' },
    { amount: '7 USD', maxUses: null },
  ])
})

test('an edit that is refused changes nothing', async () => {
  const { edit, stored, changes } = await openLink({ minAmount: usd(500) })
  const before = await stored()
  for (const [change, field] of [
    [{ maxAmount: usd(400) }, 'maxAmount.value'],
    [{ amount: usd(700), minAmount: usd(100) }, 'minAmount'],
    [{ amount: { unit: 'XXX', value: '1' } }, 'amount.unit'],
    [{ maxUses: 5 }, 'maxUses'],
    [{ merchantId: 'another' }, 'merchantId'],
  ] as const)
    expect((await edit({ ...change, description: 'Class', active: false })).field).toBe(field)
  expect((await edit({})).field).toBe('active')
  expect(await stored()).toEqual(before)
  expect(await changes()).toEqual([])
})

test("the console's form keeps what it cannot show, and is not for a viewer", async () => {
  const amount = { unit: `caip19/${BASE_USDC}`, value: '12500000' }
  const checkout = { errorUrl: 'https://shop.example.com/sorry' }
  const { project, id, html, save, stored, changes } = await openLink({
    amount,
    checkout,
    description: 'One\nTwo',
  })
  const page = await html(`payment-links/${id}/edit`)
  expect(page).toContain('Price in USDC')
  const form = { description: 'One\r\nTwo', pricing: 'fixed', amount: fieldOf(page, 'amount') }
  expect((await save(form)).status).toBe(303)
  expect(await changes()).toEqual([])
  expect((await save({ ...form, maxUses: '5' })).text).toContain('Cannot be added later')
  expect((await save({ ...form, amount: '1' }, await newMember(project, 'viewer'))).status).toBe(403)

  const successUrl = 'https://shop.example.com/thanks'
  await save({ ...form, amount: '14', successUrl })
  expect((await stored()).amount.value).toBe('14000000')
  expect(await changes()).toEqual([{ amount: '14 USDC', checkout: { ...checkout, successUrl } }])
})
