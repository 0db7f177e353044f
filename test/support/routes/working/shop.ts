import { perform } from '../sample.ts'
import { underpaid } from './deposits.ts'
import { cancelRefunds, newMerchant, paidPayment, steadyMerchant } from './pay.ts'
import { oncePerTenant, type Preparation, type Preparations } from './preparation.ts'

const newLink: Preparation = async (world, tenant) => {
  const header = { 'Merchant-Id': await steadyMerchant(world, tenant) }
  return { path: { id: (await perform(world, tenant, 'createPaymentLink', { header })).id } }
}
/** A link of its own, since generated requests switch the tenant's off. */
const steadyLink = oncePerTenant(newLink)

const ofNewMerchant: Preparation = async (world, tenant) => ({
  path: { id: await newMerchant(world, tenant) },
})
const forSteadyMerchant: Preparation = async (world, tenant) => ({
  body: { merchantId: await steadyMerchant(world, tenant) },
})

/** A new free pack with the example's voucher, since an order spends it. */
const withVoucher: Preparation = async (world, tenant) => {
  const { id } = await perform(world, tenant, 'registerPack', { body: { conditional: true, price: '0' } })
  await perform(world, tenant, 'grantPackVoucher', { path: { id } })
  return { path: { id } }
}

export const shop: Preparations = {
  createPaymentLink: async (world, tenant) => ({
    header: { 'Merchant-Id': await steadyMerchant(world, tenant) },
  }),
  consoleEditPaymentLink: newLink,
  startLinkPayment: steadyLink,
  showPaymentLink: steadyLink,
  submitPaymentLink: steadyLink,
  showPaymentLinkQr: steadyLink,
  showReceipt: async (world, tenant) => ({ path: { id: await paidPayment(world, tenant) } }),
  consoleCreatePayment: forSteadyMerchant,
  consoleCreatePaymentLink: forSteadyMerchant,
  consoleCreateSubscription: forSteadyMerchant,
  consoleOrderPack: withVoucher,
  consoleOrderWithVoucher: withVoucher,
  consoleRevokeVoucher: withVoucher,
  consoleGrantVoucher: withVoucher,
  consoleDeleteMerchant: ofNewMerchant,
  consoleRemovePayout: ofNewMerchant,
  consoleAcceptPayment: oncePerTenant(async (world, tenant) => ({
    path: { id: await underpaid(world, tenant) },
  })),
  async consoleRefundPayment(world, tenant) {
    const id = await paidPayment(world, tenant)
    await cancelRefunds(tenant, id)
    return { path: { id } }
  },
}
