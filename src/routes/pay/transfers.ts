// Paying by plain transfer: the buyer's routes, and the merchant's decisions about what came.

import { getAddress, type Hex } from 'viem'
import * as z from 'zod'
import { checksummedAssetId } from '../../chains/asset-ids.ts'
import { AssetId } from '../../chains/caip.ts'
import { planAcceptance } from '../../pay/deposits/accept.ts'
import { listTransferOptions, openTransfer, transferUri } from '../../pay/deposits/instructions.ts'
import { reportRefundTransfer, TransactionHash } from '../../pay/deposits/refund-transfer.ts'
import { displayAmount } from '../../pay/payment/amounts.ts'
import { getPayment } from '../../pay/payment/payments.ts'
import { amountIn, type Quote } from '../../pay/payment/quotes.ts'
import { Api } from '../api.ts'
import { gatewayErrors } from './errors.ts'
import { idempotently, keyConflict } from './merchant-input.ts'
import { errors, one, ownPayment, writeHeaders } from './merchant-payment.ts'
import { Amount, EXAMPLE, Progress, paymentParams, progressOf } from './wire.ts'

export const transfersApi = new Api({
  tag: 'Transfers',
  description: 'Payments by plain transfer to a deposit address, from an exchange or any wallet.',
  errorFormat: gatewayErrors,
})

const exampleAddress = '0x7d1AfA7B718fb893dB30A3aBc0Cfc608AaCfeBB0'
const exampleOption = { asset: EXAMPLE.asset, amount: EXAMPLE.paid, rate: '1' }
const TransferOption = z.object({
  asset: z.string().meta({ description: 'CAIP-19.' }),
  amount: Amount.meta({ description: 'What is left to send.' }),
  rate: z.string().meta({ description: 'Whole units of the price that one whole token pays.' }),
})

const buyers = { path: '/v1/gateway/payment/{id}/transfer', auth: 'project', params: paymentParams } as const

transfersApi.route(
  {
    ...buyers,
    method: 'get',
    operationId: 'listTransferOptions',
    summary: 'List the assets that a transfer can pay with',
    reply: {
      description: 'Empty if the payment takes no transfers, or has ended.',
      schema: z.object({ options: z.array(TransferOption) }).meta({ example: { options: [exampleOption] } }),
    },
    errors: { 404: 'No such payment.' },
  },
  async ({ env, db, params }) => {
    const options = await listTransferOptions(env, await getPayment(env, db, params.id))
    return { options: options.map((option) => optionOf(env, option)) }
  },
)

transfersApi.route(
  {
    ...buyers,
    method: 'post',
    operationId: 'startTransfer',
    summary: 'Ask where to send how much',
    description:
      'The first call for an asset fixes its rate. A repeat gives the same address, and what is left to send.',
    body: z
      .strictObject({
        asset: AssetId.meta({ description: 'CAIP-19 of the token, on the chain that it is sent on.' }),
      })
      .meta({ example: { asset: EXAMPLE.asset } }),
    reply: {
      description: 'The address is watched from now on.',
      schema: TransferOption.extend({
        address: z.string(),
        value: z.string().meta({ description: 'What is left to send, in base units.' }),
        uri: z
          .string()
          .meta({ description: 'EIP-681. Some scanners misread it, so put the bare address in a QR code.' }),
        expiresAt: z.int().meta({ description: 'A transfer that is mined later is `late`.' }),
        from: z
          .string()
          .optional()
          .meta({ description: 'For a refund: the account that must send exactly `value`.' }),
      }).meta({
        example: {
          ...exampleOption,
          address: exampleAddress,
          value: EXAMPLE.paid.value,
          uri: `ethereum:${EXAMPLE.asset.slice(-42)}@8453/transfer?address=${exampleAddress}&uint256=${EXAMPLE.paid.value}`,
          expiresAt: EXAMPLE.time,
        },
      }),
    },
    errors: {
      404: 'No such payment.',
      409: 'The payment takes no transfers or has ended, or the chain lacks the deposit factory.',
      410: 'The payment has expired.',
      451: "The payee is on the operator's deny-list.",
    },
  },
  async ({ env, db, params, body }) => {
    const payment = await getPayment(env, db, params.id)
    const instruction = await openTransfer(env, db, payment, body.asset.id)
    return {
      ...optionOf(env, instruction),
      address: getAddress(instruction.address),
      value: String(instruction.value),
      uri: transferUri(instruction),
      expiresAt: payment.expiresAt,
      from: instruction.from && getAddress(instruction.from),
    }
  },
)

transfersApi.route(
  {
    ...one,
    method: 'post',
    path: '/v1/payments/{id}/accept',
    operationId: 'acceptPayment',
    summary: 'Take an underpaid, late or wrong-token payment as paid',
    scope: 'payments',
    headers: writeHeaders,
    reply: {
      description: 'The payment has succeeded. Its `exception` stays as a record.',
      schema: z.object({ paymentId: z.string(), ...Progress.shape }).meta({
        example: {
          paymentId: EXAMPLE.paymentId,
          status: 'succeeded',
          isFinal: true,
          exception: 'underpaid',
        },
      }),
    },
    errors: { ...errors, ...keyConflict, 400: 'Nothing has come, or the payment is paid or has a refund.' },
  },
  (request) =>
    idempotently(request, ['acceptPayment', request.params.id], async () => {
      const { env, db, actor, params } = request
      const { payment, change } = await planAcceptance(env, db, await ownPayment(request, params.id), actor)
      return { reply: { paymentId: payment.id, ...progressOf(env, payment) }, change }
    }),
)

transfersApi.route(
  {
    ...one,
    method: 'post',
    path: '/v1/payments/{id}/transaction',
    operationId: 'reportRefundTransaction',
    summary: 'Name the transfer that paid a refund',
    description: 'For a token that takes no signature, such as USDT. The transfer may come from any account.',
    scope: 'refunds',
    body: z
      .strictObject({
        txHash: TransactionHash.meta({
          description: "A confirmed transaction that sends exactly the refund's `tokenAmount`.",
        }),
      })
      .meta({ example: { txHash: EXAMPLE.txId } }),
    reply: { description: 'The refund has succeeded.', schema: Progress },
    errors: {
      ...errors,
      409: 'The transfer has paid another refund, or other refunds have reserved the amount.',
      503: 'The transaction is not confirmed yet.',
    },
  },
  async (request) => {
    const { env, db, params, body } = request
    await reportRefundTransfer(env, db, await ownPayment(request, params.id), body.txHash as Hex)
    return progressOf(env, await ownPayment(request, params.id))
  },
)

function optionOf(env: object, { asset, value, rate }: Quote): z.output<typeof TransferOption> {
  const amount = displayAmount(env, amountIn(asset, value))
  return { asset: checksummedAssetId(asset.chain.id, asset.address), amount, rate }
}
