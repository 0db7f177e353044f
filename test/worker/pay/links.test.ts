import { env as bindings } from 'cloudflare:workers'
import { eq } from 'drizzle-orm'
import { expect, test } from 'vitest'
import { parseAccountId, parseAssetId } from '../../../src/chains/caip.ts'
import { database } from '../../../src/db/database.ts'
import { payments } from '../../../src/db/pay.ts'
import { linkCheckouts, linkSignatures } from '../../../src/db/payment-links.ts'
import { readArchive } from '../../../src/growth/archive.ts'
import { findPrunedDeposits, prunePayments } from '../../../src/growth/prune.ts'
import { commit } from '../../../src/outbox/commit.ts'
import { createWebhook } from '../../../src/outbox/webhooks.ts'
import { listAssets } from '../../../src/pay/asset.ts'
import { depositAddress, depositSalt } from '../../../src/pay/deposits/factory.ts'
import {
  ADDRESSES_BEFORE_RESERVE,
  findAddressObstacle,
  MAX_ADDRESSES_OF_VISITOR,
  RESERVE_VISITORS_A_DAY,
} from '../../../src/pay/links/addresses.ts'
import {
  MAX_CHECKOUTS_OF_PROJECT,
  MAX_CHECKOUTS_OF_VISITOR,
  startCheckout,
  sweepCheckouts,
} from '../../../src/pay/links/checkouts.ts'
import { getLink, planLink } from '../../../src/pay/links/links.ts'
import { MAX_FAILURES_OF_PROJECT } from '../../../src/pay/links/retention.ts'
import { MAX_LAPSES, MAX_UNPAID_SIGNATURES, planSignature } from '../../../src/pay/links/signatures.ts'
import { planMerchant, planPayouts } from '../../../src/pay/merchants/merchants.ts'
import { planTransition } from '../../../src/pay/payment/transitions.ts'
import { tallyPayments } from '../../../src/pay/reports/totals.ts'
import { OPERATOR } from '../../../src/projects/audit.ts'
import { createProject } from '../../../src/projects/projects.ts'
import { DAY, unixNow } from '../../../src/runtime/clock.ts'

const chainId = 'eip155:84532'
const config = { chains: { enabled: [chainId] }, pay: { chains: [chainId] } }
// Deliveries are only counted, so the queue passes none on.
const OUTBOX = { send: async () => {}, sendBatch: async () => {} }
const env = { ...bindings, OUTBOX, GANGWAY_CONFIG: JSON.stringify(config) }
const db = database(env)
const payee = `0x${'22'.repeat(20)}`

async function openLink(fields = {}, merchantFields = {}) {
  const { id: projectId } = await createProject(db, { name: 'Links' })
  const shop = { name: 'Shop', email: null, iconUrl: null, collectData: null, ...merchantFields }
  const { merchant, change } = planMerchant(db, projectId, shop, OPERATOR)
  const payout = {
    asset: parseAssetId(listAssets(env)[0].id),
    destination: parseAccountId(`${chainId}:${payee}`),
  }
  await commit(env, db, change, (await planPayouts(env, db, merchant, [payout], OPERATOR)).change)
  const input = { description: 'Class', amount: { unit: 'USD', value: 500n }, ...fields }
  const { link, change: creation } = await planLink(env, db, merchant, input, OPERATOR)
  await commit(env, db, creation)
  const start = (visitor: string) => startCheckout(env, db, link, { amount: null, visitor })
  const stored = async () =>
    (await db.select({ id: payments.id }).from(payments).where(eq(payments.projectId, projectId))).map(
      ({ id }) => id,
    )
  /** Stores checkouts as if `visitors` had taken turns at starting them. */
  const flood = (count: number, visitors: number) =>
    env.DB.batch([
      env.DB.prepare(
        `with recursive n(i) as (select 1 union all select i + 1 from n where i < ?2)
        insert into payments (id, project_id, kind, status, version, merchant_name, reference_id, unit, value, payouts,
          secret, created_at, updated_at, expires_at)
        select ?1 || i, ?1, 'sale', 'expired', 0, '', 'flood', 'iso4217/USD', '1', '[]', '', 1, 1, 1 from n`,
      ).bind(projectId, count),
      env.DB.prepare(
        `insert into link_checkouts (payment_id, project_id, visitor, drop_at)
        select id, project_id, 'flood-' || (seq % cast(?2 as integer)), unixepoch() + 9000 from payments
        where project_id = ?1 and reference_id = 'flood'`,
      ).bind(projectId, visitors),
    ])
  /** As if all the stored checkouts had asked for their addresses, so many days ago. */
  const showAddresses = (daysAgo: number) =>
    db
      .update(linkCheckouts)
      .set({ hasAddress: true, dropAt: unixNow() + (31 - daysAgo) * DAY })
      .where(eq(linkCheckouts.projectId, projectId))
  return { link, start, stored, flood, showAddresses }
}

async function move(payment, status, fields = {}) {
  const planned = await planTransition(env, db, payment, { status, ...fields })
  await commit(env, db, planned.change)
  return planned.payment
}
const claim = (payment) => move(payment, 'processing', { nonce: `0x${payment.secret}` })
const addressOf = (payment) => depositAddress(payee, depositSalt(payment.id))
const withAddress = (payment) =>
  move(payment, 'requires_action', {
    deposit: { ...payment.deposit, places: [{ chainId, address: addressOf(payment), payee }] },
  })

/** A claim as a confirm makes it. */
async function sign(payment, { payer = payment.id, visitor = undefined, affords = 1n } = {}) {
  const fields = { status: 'processing', nonce: `0x${payment.secret}`, chainId, token: '0x', payer }
  const planned = await planTransition(env, db, payment, fields)
  await commit(env, db, await planSignature(db, planned.payment, { visitor, affords }), planned.change)
  return planned.payment
}
const fulfilled = async (tries) =>
  (await Promise.allSettled(tries)).filter(({ status }) => status === 'fulfilled')

test("one visitor's flood is bounded, and drops only that visitor's checkouts", async () => {
  const { start, stored, flood } = await openLink()
  const buyer = await start('buyer')
  await flood(MAX_CHECKOUTS_OF_VISITOR - 2, 1)
  await Promise.all(Array.from({ length: 10 }, () => start('flood-0')))
  expect(await stored()).toHaveLength(MAX_CHECKOUTS_OF_VISITOR + 1)
  expect(await stored()).toContain(buyer.id)
})

test('a flood from many networks is bounded too, and buyers still get in', async () => {
  const { start, stored, flood } = await openLink()
  const early = await start('early')
  await flood(MAX_CHECKOUTS_OF_PROJECT - 1, 50)
  const late = await Promise.all(['a', 'b', 'c'].map(start))
  expect(await stored()).toHaveLength(MAX_CHECKOUTS_OF_PROJECT)
  expect(await stored()).toEqual(expect.arrayContaining([early, ...late].map(({ id }) => id)))
})

test('a checkout sends no event until a buyer signs', async () => {
  const { link, start } = await openLink()
  await createWebhook(
    env,
    db,
    link.projectId,
    { url: 'https://shop.example.com/hook', events: ['*'] },
    OPERATOR,
  )
  const sent = async () =>
    (
      await env.DB.prepare('select count(*) as count from deliveries where project_id = ?')
        .bind(link.projectId)
        .first()
    ).count
  await move(await start('a'), 'expired')
  expect(await sent()).toBe(0)
  await claim(await start('a'))
  expect(await sent()).toBe(1)
})

test('the sweep drops what is unpaid, and a dropped checkout cannot be claimed', async () => {
  const { link, start, stored } = await openLink()
  const [paid, abandoned] = await Promise.all([start('a'), start('b')])
  await db.update(linkCheckouts).set({ dropAt: 1 }).where(eq(linkCheckouts.projectId, link.projectId))
  await claim(paid)
  await sweepCheckouts(env)
  expect(await stored()).toEqual([paid.id])
  await expect(claim(abandoned)).rejects.toThrow()
  expect((await getLink(db, link.id)).pendingUses).toBe(1)
})

test('a checkout whose address was handed out survives a flood, and such checkouts are bounded', async () => {
  const { link, start, stored, flood } = await openLink({}, { acceptTransfers: true })
  const waiting = await withAddress(await start('flood-0'))
  const dropped = await start('flood-0')
  await flood(MAX_CHECKOUTS_OF_VISITOR, 1)
  await start('flood-0')
  expect(await stored()).toContain(waiting.id)
  await expect(withAddress(dropped)).rejects.toThrow()

  await db.update(linkCheckouts).set({ hasAddress: true }).where(eq(linkCheckouts.projectId, link.projectId))
  expect((await start('flood-0')).deposit).toBeNull()
  expect((await start('another')).deposit).not.toBeNull()
  const limited = await openLink({ maxUses: 5 }, { acceptTransfers: true })
  expect((await limited.start('another')).deposit).toBeNull()
})

test('a use comes back when its payment fails or is reverted', async () => {
  const { link, start } = await openLink({ maxUses: 1 })
  const [first, second, third] = await Promise.all(['a', 'b', 'c'].map(start))
  const held = await claim(first)
  await expect(claim(second)).rejects.toThrow()
  await move(held, 'failed')
  const paid = await move(await claim(second), 'succeeded')
  expect(await getLink(db, link.id)).toMatchObject({ uses: 1, pendingUses: 0 })
  await expect(claim(third)).rejects.toThrow()
  await move(paid, 'failed', { exception: 'reverted' })
  await claim(third)
  expect(await getLink(db, link.id)).toMatchObject({ uses: 0, pendingUses: 1 })
})

test('checkouts that were started with room for an address cannot pass the limit together', async () => {
  const { start, flood, showAddresses } = await openLink({}, { acceptTransfers: true })
  await flood(MAX_ADDRESSES_OF_VISITOR - 2, 1)
  await showAddresses(0)
  const started = await Promise.all(Array.from({ length: 5 }, () => start('flood-0')))
  expect(await fulfilled(started.map(withAddress))).toHaveLength(2)
  const obstacles = await Promise.all(started.map((payment) => findAddressObstacle(db, payment)))
  expect(obstacles.filter(Boolean)).toHaveLength(3)
})

test("after a flood has taken a project's addresses, another network still gets two", async () => {
  const { start, flood, showAddresses } = await openLink({}, { acceptTransfers: true })
  await flood(ADDRESSES_BEFORE_RESERVE, 40)
  await showAddresses(0)
  expect((await start('flood-0')).deposit).toBeNull()
  await withAddress(await start('buyer'))
  await withAddress(await start('buyer'))
  expect((await start('buyer')).deposit).toBeNull()
})

test('a flood from enough networks to take the reserve too keeps buyers from an address for a day', async () => {
  const { start, flood, showAddresses } = await openLink({}, { acceptTransfers: true })
  await flood(ADDRESSES_BEFORE_RESERVE, RESERVE_VISITORS_A_DAY)
  await showAddresses(0.9)
  expect((await start('buyer')).deposit).toBeNull()
  await showAddresses(1.1)
  expect((await start('flood-0')).deposit).toBeNull()
  await withAddress(await start('buyer'))
})

test('an address that was shown can be recovered after its checkout is dropped', async () => {
  const { link, start, stored } = await openLink({}, { acceptTransfers: true })
  const [shown, unasked] = [await withAddress(await start('a')), await start('a')]
  await db.update(linkCheckouts).set({ dropAt: 1 }).where(eq(linkCheckouts.projectId, link.projectId))
  await sweepCheckouts(env)
  expect(await stored()).toEqual([])
  const find = (payment) => findPrunedDeposits(db, link.projectId, { address: addressOf(payment) })
  expect(await find(shown)).toMatchObject([{ paymentId: shown.id, payee, salt: depositSalt(shown.id) }])
  expect(await find(unasked)).toEqual([])
})

test('an account holds only as many uses as it could pay for, also in a race', async () => {
  const { link, start } = await openLink({ maxUses: 10 })
  const started = await Promise.all(['a', 'b', 'c', 'd', 'e'].map(start))
  const signer = { payer: '0xabc', affords: 2n }
  const [first] = await fulfilled(started.map((payment) => sign(payment, signer)))
  expect((await getLink(db, link.id)).pendingUses).toBe(2)
  await expect(sign(await start('f'), signer)).rejects.toThrow('still paying')
  await move(first.value, 'succeeded')
  await sign(await start('f'), signer)
})

test('a network whose signatures keep failing holds no more uses until the next day', async () => {
  const { link, start } = await openLink({ maxUses: 1 })
  const fail = async (failureReason: string) =>
    move(await sign(await start('a')), 'failed', { failureReason })
  for (let count = 0; count < MAX_LAPSES; count++) await fail('relayer_out_of_gas')
  for (let count = 0; count < MAX_LAPSES; count++) await fail('simulation_failed')
  await expect(sign(await start('a'))).rejects.toThrow('your internet connection')
  await expect(sign(await start('b'), { visitor: 'a' })).rejects.toThrow('your internet connection')
  // A shop's server may start every checkout, so its buyers are told apart by where they sign.
  await move(await sign(await start('a'), { visitor: 'b' }), 'failed')

  const own = eq(linkSignatures.linkId, link.id)
  await db.update(linkSignatures).set({ dropAt: unixNow() }).where(own)
  await sign(await start('a'))
  await sweepCheckouts(env)
  expect(await db.$count(linkSignatures, own)).toBe(1)
})

test('at a link with no limit, a network can leave only so many failed payments in a day', async () => {
  const { link, start, flood } = await openLink()
  await flood(MAX_UNPAID_SIGNATURES - 1, 1)
  await env.DB.batch([
    env.DB.prepare(
      `update payments set status = 'failed', failure_reason = 'simulation_failed' where project_id = ?`,
    ).bind(link.projectId),
    env.DB.prepare(
      `insert into link_signatures select id, ?, 'a', unixepoch() + 60 from payments where project_id = ?`,
    ).bind(link.id, link.projectId),
  ])
  await sign(await start('a'))
  await expect(sign(await start('a'))).rejects.toThrow('your internet connection')
  await sign(await start('b'))
})

test("only a project's latest failed payments are kept", async () => {
  const { link, start, stored, flood } = await openLink()
  const fail = async (payment) => move(await sign(payment), 'failed')
  const paid = await move(await sign(await start('a')), 'succeeded')
  const [oldest, next] = [await fail(await start('a')), await fail(await start('a'))]
  const elsewhere = await openLink()
  await fail(await elsewhere.start('a'))
  await flood(MAX_FAILURES_OF_PROJECT - 2, 1)
  const own = (query: string) => env.DB.prepare(query).bind(link.projectId)
  await env.DB.batch([
    own('insert into link_failures select null, payment_id, ?1 from link_checkouts where project_id = ?1'),
    own('delete from link_checkouts where project_id = ?'),
  ])
  await sweepCheckouts(env)
  expect(await stored()).toContain(oldest.id)

  const latest = await fail(await start('a'))
  await sweepCheckouts(env)
  const kept = await stored()
  expect(kept).toHaveLength(MAX_FAILURES_OF_PROJECT + 1)
  expect([oldest, next, latest, paid].map(({ id }) => kept.includes(id))).toEqual([false, true, true, true])
  expect(await elsewhere.stored()).toHaveLength(1)
  await own('delete from payments where project_id = ?').run()
})

test('neither dust nor a failed signature frees an address, or keeps its payment for good', async () => {
  const { link, start, stored } = await openLink({}, { acceptTransfers: true })
  const opened = async () => withAddress(await start('a'))
  const receive = (payment, received: string) => {
    const at = { chainId, address: addressOf(payment), token: listAssets(env)[0].address }
    const holding = { ...at, received, swept: '0', late: '0', dust: '0', height: 1, transfers: [] }
    return move(payment, payment.status, { deposit: { ...payment.deposit, holdings: [holding] } })
  }
  const dusted = await receive(await opened(), '9999')
  const failed = await move(await sign(await opened()), 'failed')
  const [settling, refunded] = [await sign(await opened()), await receive(await opened(), '9999')]
  const underpaid = await receive(await opened(), '10000')
  const paid = await move(await sign(await opened()), 'succeeded')
  await db.update(payments).set({ refundOf: refunded.id }).where(eq(payments.id, paid.id))
  const own = eq(linkCheckouts.projectId, link.projectId)
  expect(await db.$count(linkCheckouts, own)).toBe(4)

  await db.update(linkCheckouts).set({ dropAt: 1 }).where(own)
  await sweepCheckouts(env)
  expect((await stored()).sort()).toEqual([settling, refunded, underpaid, paid].map(({ id }) => id).sort())
  for (const payment of [dusted, failed])
    expect(await findPrunedDeposits(db, link.projectId, { paymentId: payment.id })).toHaveLength(1)
})

test("a link's uses still count after its payments are pruned", async () => {
  const { link, start, stored } = await openLink({ maxUses: 2 })
  const pay = async (payment) => move(await sign(payment), 'succeeded', { tokenAmount: '5000000' })
  const old = await pay(await start('a'))
  const before = unixNow() - 100 * DAY
  const times = { createdAt: before - DAY, updatedAt: before - DAY, expiresAt: before - DAY }
  await db.update(payments).set(times).where(eq(payments.id, old.id))
  await tallyPayments(env)
  const { data: exported } = await readArchive(env, db, link.projectId, before)
  expect(await prunePayments(db, link.projectId, { before, exported }, OPERATOR)).toEqual([old.id])
  expect(await stored()).toEqual([])

  const [last, tooMany] = await Promise.all(['b', 'c'].map(start))
  await pay(last)
  await expect(sign(tooMany)).rejects.toThrow()
  expect(await getLink(db, link.id)).toMatchObject({ uses: 2, pendingUses: 0 })
})
