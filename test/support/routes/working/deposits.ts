import { successBody } from '../../../../devnet/api-request.ts'
import { assetOf, withdraw } from '../../deposits.ts'
import { newAddress } from '../../packs.ts'
import { payWallet } from '../../pay.ts'
import { until } from '../../until.ts'
import { perform } from '../sample.ts'
import type { Tenant } from '../tenant.ts'
import type { World } from '../world.ts'
import { oncePerTenant, type Preparations } from './preparation.ts'

/** A merchant of its own that takes transfers, of USDC and USDT. */
const merchant = oncePerTenant(async (world, tenant) => {
  const { id } = await perform(world, tenant, 'createMerchant', { body: { acceptTransfers: true } })
  const settlements = [assetOf(world.stack.chain(8453)), assetOf(world.stack.chain(10), 'usdt')].map(
    (asset) => ({
      asset,
      destination: `${asset.split('/')[0]}:${tenant.shop.payee.address}`,
    }),
  )
  await perform(world, tenant, 'setPayoutAddresses', { path: { id }, body: { settlements } })
  return { 'Merchant-Id': id }
})

async function newPayment(world: World, tenant: Tenant): Promise<string> {
  return successBody(await tenant.shop.post({}, await merchant(world, tenant))).paymentId
}

/** A payment that has received a dollar of USDT. */
export async function underpaid(world: World, tenant: Tenant): Promise<string> {
  const [id, chain] = [await newPayment(world, tenant), world.stack.chain(10)]
  const body = { asset: assetOf(chain, 'usdt') }
  const { address } = successBody(await payWallet(world.stack).call(id, '/transfer', { body }))
  await withdraw(chain, address, 1_000_000n, { coin: 'usdt' })
  await until(async () => (await tenant.shop.read(id)).exception)
  return id
}

const sentRefund = oncePerTenant(async (world, tenant) => {
  const body = { paymentId: await underpaid(world, tenant), to: newAddress() }
  const id = successBody(await tenant.shop.api('/v1/refunds', { body })).refundPaymentId
  const txHash = await withdraw(world.stack.chain(10), body.to, 1_000_000n, { coin: 'usdt' })
  await until(
    async () =>
      (await tenant.shop.api(`/v1/payments/${id}/transaction`, { body: { txHash } })).status === 200,
  )
  return { header: await merchant(world, tenant), path: { id }, body: { txHash } }
})

export const deposits: Preparations = {
  startTransfer: async (world, tenant) => ({ path: { id: await newPayment(world, tenant) } }),
  acceptPayment: oncePerTenant(async (world, tenant) => ({
    header: await merchant(world, tenant),
    path: { id: await underpaid(world, tenant) },
  })),
  reportRefundTransaction: sentRefund,
  async consoleReportRefundTransaction(world, tenant) {
    const { path, body } = await sentRefund(world, tenant)
    return { path, body }
  },
}
