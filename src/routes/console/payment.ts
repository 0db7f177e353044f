// Console routes for one payment: its screen, its buyer's details, and cancelling, accepting or refunding it.
import type { Hex } from 'viem'
import * as z from 'zod'
import type { Database } from '../../db/database.ts'
import { buyerScreen } from '../../pages/console/buyer-details.tsx'
import { money, projectPath } from '../../pages/console/format.ts'
import { paymentScreen } from '../../pages/console/payment.tsx'
import { refundScreen, refundUnit } from '../../pages/console/refund.tsx'
import type { Screen } from '../../pages/console/visit.ts'
import { eraseCollectedData, readCollectedData } from '../../pay/checkout/collected-data.ts'
import { findPaymentWarnings } from '../../pay/checkout/readiness.ts'
import { planAcceptance } from '../../pay/deposits/accept.ts'
import { keepTransfers, needsDecision } from '../../pay/deposits/decisions.ts'
import { reportRefundTransfer, TransactionHash } from '../../pay/deposits/refund-transfer.ts'
import { writeOnce } from '../../pay/payment/idempotency.ts'
import type { Payment } from '../../pay/payment/payment.ts'
import { commitTransition, getPayment, planCancellation } from '../../pay/payment/payments.ts'
import { tokenKey } from '../../pay/payment/received.ts'
import { refundAddressUrl } from '../../pay/payment/refund-address.ts'
import { listRefunds, planRefund, type RefundRequest, refundableTokens } from '../../pay/payment/refunds.ts'
import { parseTypedAddress } from '../../pay/payment/typed-address.ts'
import { parseTypedAmount } from '../../pay/payment/typed-amount.ts'
import { findPayChain } from '../../pay/settings.ts'
import type { Project } from '../../projects/projects.ts'
import { ApiError, invalidInput } from '../../runtime/errors.ts'
import { publicOrigin } from '../../runtime/server.ts'
import { ConsoleApi } from './console-api.ts'
import { createOnce, once, optionalText, typedAmount } from './shop.ts'

export const paymentApi = new ConsoleApi()

interface Request {
  env: Env
  db: Database
  project: Project
  params: { id: string }
}

const RefundForm = z.object({
  once,
  asset: z.string().max(200).optional().meta({ description: 'Which token, if several came.' }),
  amount: typedAmount.meta({ description: 'In whole units. Default: all that is left.' }),
  destination: z
    .enum(['payer', 'ask', 'address'])
    .default('payer')
    .meta({ description: 'Who names the address.' }),
  to: z.string().max(200).default('').meta({ description: 'The address, with the destination `address`.' }),
  description: optionalText(1000, 'A note for the buyer.'),
})

function paymentOf({ env, db, project, params }: Request): Promise<Payment> {
  return getPayment(env, db, params.id, { projectId: project.id })
}

async function showPayment(request: Request): Promise<Screen> {
  const { env, db, project } = request
  const payment = await paymentOf(request)
  const [refunds, warnings, isUndecided] = await Promise.all([
    listRefunds(env, db, payment),
    findPaymentWarnings(env, db, payment),
    needsDecision(db, payment),
  ])
  return paymentScreen(env, project, payment, { refunds, warnings, isUndecided })
}

async function showRefundForm(request: Request): Promise<Screen> {
  const { env, db, project } = request
  const payment = await paymentOf(request)
  return refundScreen(env, project, payment, await listRefunds(env, db, payment))
}

function refundRequestOf(
  env: object,
  paid: Payment,
  refunds: Payment[],
  form: z.output<typeof RefundForm>,
): RefundRequest {
  const left = refundableTokens(paid, refunds).find(
    (each) => (form.asset ?? tokenKey(each)) === tokenKey(each),
  )
  // Planning the refund says why nothing is left.
  if (left === undefined) return { asset: form.asset }
  const unit = refundUnit(paid, left)
  const most = unit === paid.unit ? left.value : left.tokens
  const value = form.amount.trim() ? parseTypedAmount(env, unit, form.amount, 'amount') : undefined
  if (value !== undefined && value > most)
    throw invalidInput('amount', `is more than the ${money(env, { unit, value: String(most) })} that is left`)
  const chains = [findPayChain(env, left.chainId) ?? []].flat()
  return {
    asset: tokenKey(left),
    amount: value === undefined ? null : { unit, value },
    askBuyer: form.destination === 'ask',
    to: form.destination === 'address' ? { address: parseTypedAddress(form.to, chains, 'to') } : null,
    description: form.description,
  }
}

paymentApi.page(
  {
    path: '/console/projects/{projectId}/payments/{id}',
    operationId: 'consoleShowPayment',
    summary: 'Show a payment',
    scope: 'read',
  },
  showPayment,
)

paymentApi.action(
  {
    path: '/console/projects/{projectId}/payments/{id}/cancel',
    operationId: 'consoleCancelPayment',
    summary: 'Cancel an open payment',
    scope: 'payments',
  },
  async (request) => {
    const { env, db } = request
    const payment = await paymentOf(request)
    const { status } = await commitTransition(env, db, payment, await planCancellation(env, db, payment))
    if (status === 'cancelled')
      return { text: `The ${payment.kind === 'refund' ? 'refund' : 'payment'} is cancelled.` }
    return { text: 'Too late: the payment is no longer open.', failed: true }
  },
)

paymentApi.action(
  {
    path: '/console/projects/{projectId}/payments/{id}/accept',
    operationId: 'consoleAcceptPayment',
    summary: 'Accept what was sent as payment',
    scope: 'payments',
  },
  async (request) => {
    const { env, db, project, actor } = request
    // It is planned again if a transfer or a refund comes between.
    await writeOnce(env, db, { projectId: project.id, key: undefined, input: null }, async () => {
      const { change } = await planAcceptance(env, db, await paymentOf(request), actor)
      return { reply: {}, change }
    })
    return { text: 'The payment is accepted as paid.' }
  },
)

paymentApi.action(
  {
    path: '/console/projects/{projectId}/payments/{id}/keep',
    operationId: 'consoleKeepPayment',
    summary: 'Keep what was sent, and take the payment off the list of decisions',
    scope: 'payments',
  },
  async (request) => {
    await keepTransfers(request.db, await paymentOf(request), request.actor)
    return { text: 'You keep what was sent.' }
  },
)

paymentApi.page(
  {
    path: '/console/projects/{projectId}/payments/{id}/refund',
    operationId: 'consoleShowRefundForm',
    summary: 'Show the form for a refund',
    scope: 'refunds',
  },
  showRefundForm,
)

paymentApi.action(
  {
    path: '/console/projects/{projectId}/payments/{id}/refund',
    operationId: 'consoleRefundPayment',
    summary: 'Create a refund for the merchant to sign',
    scope: 'refunds',
    form: RefundForm,
    example: { amount: '5.00', destination: 'payer', description: 'One bag was torn' },
    redraw: showRefundForm,
  },
  async (request) => {
    const { c, env, db, project, form } = request
    const id = await createOnce(request, async () => {
      const paid = await paymentOf(request)
      const wanted = refundRequestOf(env, paid, await listRefunds(env, db, paid), form)
      const { payment, change } = await planRefund(env, db, paid, wanted)
      return { id: payment.id, change }
    })
    const addressUrl = refundAddressUrl(publicOrigin(env, c.req.raw), await getPayment(env, db, id))
    const to = projectPath(project, `payments/${id}`)
    if (!addressUrl)
      return { text: "The refund is created. Open its checkout with the merchant's wallet to send it.", to }
    const text =
      'The refund is created. Give this link to the buyer alone, to enter their address. It is shown only now.'
    return { text, secret: addressUrl, to }
  },
)

paymentApi.action(
  {
    path: '/console/projects/{projectId}/payments/{id}/transaction',
    operationId: 'consoleReportRefundTransaction',
    summary: 'Name the transfer that paid a refund',
    scope: 'refunds',
    form: z.object({
      txHash: TransactionHash.meta({
        description: "A confirmed transaction that sends exactly the refund's amount.",
      }),
    }),
    example: { txHash: `0x${'5e'.repeat(32)}` },
    redraw: showPayment,
  },
  async (request) => {
    const { env, db, form } = request
    const refund = await paymentOf(request)
    await reportRefundTransfer(env, db, refund, form.txHash as Hex).catch((error) => {
      // A transaction that is not confirmed yet is no outage, and the form should keep its hash.
      const isUnconfirmed = error instanceof ApiError && error.status === 503
      throw isUnconfirmed ? new ApiError(409, 'invalid_state', error.message) : error
    })
    return { text: 'The transfer is found, and the refund has succeeded.' }
  },
)

paymentApi.page(
  {
    path: '/console/projects/{projectId}/payments/{id}/buyer',
    operationId: 'consoleShowBuyerDetails',
    summary: 'Show what the buyer told',
    scope: 'payments',
  },
  async (request) => {
    const { env, db, project } = request
    const payment = await paymentOf(request)
    return buyerScreen(env, project, payment, await readCollectedData(env, db, payment))
  },
)

paymentApi.action(
  {
    path: '/console/projects/{projectId}/payments/{id}/buyer/erase',
    operationId: 'consoleEraseBuyerDetails',
    summary: 'Erase what the buyer told',
    scope: 'payments',
  },
  async (request) => {
    await eraseCollectedData(request.db, await paymentOf(request))
    return { text: "The buyer's details are erased." }
  },
)
