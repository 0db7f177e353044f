import { getAddress } from 'viem'
import * as z from 'zod'
import { type Account, parseAccountId } from '../../chains/caip.ts'
import type { Database } from '../../db/database.ts'
import type { DataPolicy } from '../../db/pay.ts'
import type { Asset } from '../../pay/asset.ts'
import { confirmPayment } from '../../pay/checkout/confirm.ts'
import { answersSchema, askedFields } from '../../pay/checkout/data-fields.ts'
import { callPayout, type Offer, optionId } from '../../pay/checkout/offers.ts'
import {
  etaSeconds,
  findOptions,
  MAX_ACCOUNTS,
  openOption,
  type PaymentOption,
} from '../../pay/checkout/options.ts'
import { findCallOffers } from '../../pay/checkout/own-transaction.ts'
import { visitorOf } from '../../pay/links/visitor.ts'
import { accountId, displayAmount, rateOf } from '../../pay/payment/amounts.ts'
import { awaitChange } from '../../pay/payment/long-poll.ts'
import { awaitsPayersCall, isClaimed, type Payment } from '../../pay/payment/payment.ts'
import { getPayment } from '../../pay/payment/payments.ts'
import { amountIn } from '../../pay/payment/quotes.ts'
import { manageUrl } from '../../pay/subscriptions/subscription.ts'
import { subscriptionOf } from '../../pay/subscriptions/subscriptions.ts'
import { ApiError } from '../../runtime/errors.ts'
import { flag } from '../../runtime/input.ts'
import { publicOrigin } from '../../runtime/server.ts'
import { Api } from '../api.ts'
import { gatewayErrors } from './errors.ts'
import {
  Action,
  type CollectData,
  ConfirmRequest,
  exampleAction,
  exampleOptionId,
  OptionsReply,
  PaymentInfo,
} from './gateway-schemas.ts'
import { progressWithIcons, withIcons } from './icons.ts'
import { EXAMPLE, Progress, paymentParams, pollQuery } from './wire.ts'

export const gatewayApi = new Api({
  tag: 'Pay gateway',
  description:
    "What a wallet calls to pay a link, as WalletConnect Pay has it. The wallet's own project id meters the " +
    'call; the payment id is what gives access to the payment.',
  errorFormat: gatewayErrors,
})

/**
 * What the gateway's routes share. The alias is for wallets whose base URL ends in a slash: they send
 * `//v1/…`.
 */
function at(suffix: string): {
  path: string
  aliases: string[]
  auth: 'project'
  params: typeof paymentParams
} {
  const path = `/v1/gateway/payment/{id}${suffix}`
  return { path, aliases: [`/${path}`], auth: 'project', params: paymentParams }
}

const missing = { 404: 'No such payment.' }
const closed = {
  ...missing,
  409: 'The payment or the option can no longer be paid.',
  410: 'The payment has expired.',
}
const denied = { 451: "An account is on the operator's deny-list." }

gatewayApi.route(
  {
    ...at(''),
    method: 'get',
    operationId: 'getGatewayPayment',
    summary: 'Read what a link asks for',
    reply: { description: 'The payment.', schema: PaymentInfo },
    errors: missing,
  },
  async ({ env, db, params }) => infoOf(env, db, await getPayment(env, db, params.id)),
)

gatewayApi.route(
  {
    ...at('/options'),
    method: 'post',
    operationId: 'getPaymentOptions',
    summary: 'List the ways in which some accounts can pay',
    description:
      'A payment that is processing or has succeeded has no options, and always comes with `info`. ' +
      'The same goes for a subscription, unless the call says `acceptsRecurring`. ' +
      'It does for an option that is paid by transactions too, unless the call says `acceptsTransactions`. An account that has asked for those keeps its option while the payment is processing.',
    query: z.object({
      includePaymentInfo: flag()
        .default(false)
        .meta({ description: "Adds the payment's amount, merchant and status as `info`." }),
    }),
    body: z
      .object({
        accounts: z.array(z.string()).max(MAX_ACCOUNTS).meta({ description: 'CAIP-10.' }),
        acceptsTransactions: flag().optional().meta({
          description:
            'The caller can send the transactions of an option that has no actions: see `/transactions`.',
        }),
        acceptsRecurring: flag().optional().meta({
          description:
            "The caller shows `info.recurring` to the buyer, and signs each of an option's actions.",
        }),
      })
      .meta({ example: { accounts: [EXAMPLE.account] } }),
    reply: {
      description: 'One option for each account that has the funds, cheapest to settle first.',
      schema: OptionsReply,
    },
    errors: { ...closed, ...denied, 422: 'An account is not CAIP-10.' },
  },
  async ({ c, env, db, params, query, body }) => {
    const payment = await getPayment(env, db, params.id)
    const accounts = body.accounts.map(readAccount)
    const origin = publicOrigin(env, c.req.raw)
    const isRecurring = payment.kind === 'subscription'
    // A wallet that knows nothing of subscriptions would show the buyer one charge.
    const isUnfit = isRecurring && !body.acceptsRecurring && payment.status === 'requires_action'
    const called = callPayout(env, payment)
    const isTaken = payment.status === 'processing' && !awaitsPayersCall(payment)
    if (isTaken || payment.status === 'succeeded' || isUnfit || (called && !body.acceptsTransactions)) {
      const resultInfo =
        payment.status === 'succeeded' ? progressWithIcons(env, origin, payment).info : undefined
      return { options: [], info: await infoOf(env, db, payment), resultInfo }
    }
    if (called) {
      const offers = await findCallOffers(env, db, payment, called, accounts)
      const withInfo = query.includePaymentInfo || payment.status === 'processing'
      return {
        options: offers.map((offer) => ({
          ...optionOf(env, origin, payment, { offer, asset: called.asset }),
          actions: [],
        })),
        info: withInfo ? await infoOf(env, db, payment) : undefined,
      }
    }
    const options = await findOptions(env, db, payment, accounts)
    const ask = (asked: typeof options): CollectData | undefined => {
      if (payment.collectData === null || asked.length === 0) return undefined
      const ids = asked.map(({ offer }) => accountId(offer.chainId, offer.payer))
      return collectDataOf(payment.collectData, `${origin}/ic/${payment.id}?accounts=${ids}`)
    }
    return {
      options: options.map((option) => ({
        ...optionOf(env, origin, payment, option),
        actions: actionsOf(option),
        collectData: option.needsData ? ask([option]) : undefined,
      })),
      info: query.includePaymentInfo || isRecurring ? await infoOf(env, db, payment) : undefined,
      collectData: ask(options.filter(({ needsData }) => needsData)),
    }
  },
)

gatewayApi.route(
  {
    ...at('/fetch'),
    method: 'post',
    operationId: 'fetchPaymentActions',
    summary: "Read an option's actions again",
    body: z
      .object({
        optionId: z.string().trim().meta({ description: 'The `id` of the option that the buyer chose.' }),
        data: z.string().nullish().meta({ description: 'Ignored.' }),
      })
      .meta({ example: { optionId: exampleOptionId, data: '' } }),
    reply: {
      description: 'The same actions as in the option.',
      schema: z.object({ actions: z.array(Action) }).meta({ example: { actions: [exampleAction] } }),
    },
    errors: closed,
  },
  async ({ env, db, params, body }) => {
    const payment = await getPayment(env, db, params.id)
    return { actions: actionsOf(await openOption(env, db, payment, body.optionId)) }
  },
)

gatewayApi.route(
  {
    ...at('/confirm'),
    method: 'post',
    operationId: 'confirmPayment',
    summary: 'Pay with a signed option',
    description: 'A repeat answers with the current status, also after expiry.',
    query: pollQuery,
    body: ConfirmRequest,
    reply: {
      description: 'The authorization is accepted.',
      schema: Progress.extend({
        manageUrl: z.string().optional().meta({
          description: "For a subscription: the buyer's private page, on which they see and cancel it.",
        }),
      }).meta({ example: Progress.meta()?.example }),
    },
    errors: {
      ...closed,
      ...denied,
      400: 'The option is unknown, its quote has expired, or required data is missing.',
      422: 'The signature is invalid.',
    },
  },
  async ({ c, env, db, params, query, body }) => {
    const stored = await getPayment(env, db, params.id)
    const payment = await confirmPayment(env, db, stored, {
      visitor: stored.linkId === null ? undefined : visitorOf(env, c.req.raw),
      optionId: body.optionId,
      signatures: body.results.map(({ data: [signature] }) =>
        typeof signature === 'string' ? signature : '',
      ),
      answers: new Map(body.collectedData?.fields.map(({ id, value }) => [id, value])),
    })
    // Only the caller who knows the accepted option's id gets this far, and no later caller can learn that id.
    const subscription = await subscriptionOf(db, payment)
    const origin = publicOrigin(env, c.req.raw)
    return {
      ...progressWithIcons(env, origin, await awaitChange(env, db, payment, query.maxPollMs)),
      manageUrl: subscription && manageUrl(origin, subscription),
    }
  },
)

gatewayApi.route(
  {
    ...at('/status'),
    method: 'get',
    operationId: 'getGatewayPaymentStatus',
    summary: 'Follow a payment',
    query: pollQuery,
    reply: { description: 'The status.', schema: Progress },
    errors: missing,
  },
  async ({ c, env, db, params, query }) => {
    const payment = await awaitChange(env, db, await getPayment(env, db, params.id), query.maxPollMs)
    return progressWithIcons(env, publicOrigin(env, c.req.raw), payment)
  },
)

function readAccount(text: string, index: number): Account {
  const account = parseAccountId(text)
  if (account !== undefined) return account
  const field = `accounts[${index}]`
  throw new ApiError(
    422,
    'invalid_params',
    `${field}: expected a CAIP-10 account, such as "${EXAMPLE.account}"`,
    { field },
  )
}

async function infoOf(env: object, db: Database, payment: Payment): Promise<z.output<typeof PaymentInfo>> {
  const subscription = payment.period === 1 ? await subscriptionOf(db, payment) : undefined
  return {
    status: payment.status,
    amount: displayAmount(env, payment),
    description: payment.description ?? undefined,
    recurring: subscription && {
      periodSeconds: subscription.periodSeconds,
      periods: subscription.periods,
      total: displayAmount(env, {
        ...payment,
        value: String(BigInt(payment.value) * BigInt(subscription.periods)),
      }),
    },
    expiresAt: payment.expiresAt,
    merchant: { name: payment.merchantName, iconUrl: payment.merchantIconUrl ?? undefined },
    buyer:
      isClaimed(payment) && payment.payer
        ? { accountCaip10: accountId(payment.chainId, payment.payer), accountProviderName: 'Wallet' }
        : undefined,
  }
}

function optionOf(
  env: object,
  origin: string,
  payment: Payment,
  { offer, asset }: { offer: Offer; asset: Asset },
): Omit<z.output<typeof OptionsReply>['options'][number], 'actions'> {
  return {
    id: optionId(payment, offer),
    account: accountId(offer.chainId, offer.payer),
    amount: withIcons(env, origin, displayAmount(env, amountIn(asset, offer.value))),
    rate: rateOf(env, payment, amountIn(asset, offer.value)),
    etaS: etaSeconds(asset.chain),
    expiresAt: offer.expiresAt,
  }
}

function actionsOf({ offer, messages }: PaymentOption): z.output<typeof Action>[] {
  // The typed data is a string: the Swift SDK's guide casts it to one.
  return messages.map((message) => ({
    type: 'walletRpc',
    data: {
      chain_id: offer.chainId,
      method: 'eth_signTypedData_v4',
      params: [getAddress(offer.payer), message],
    },
  }))
}

function collectDataOf(policy: DataPolicy, url: string): CollectData {
  return {
    // Wallets know three types of field. The schema says that a country is a code, and which text is an email.
    fields: askedFields(policy).map(({ type, ...field }) =>
      type === 'country'
        ? { ...field, name: `${field.name} (two-letter code)`, type: 'text' }
        : { ...field, type: type === 'email' ? 'text' : type },
    ),
    schema: answersSchema(policy),
    url,
  }
}
