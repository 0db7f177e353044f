import * as z from 'zod'
import type { Database } from '../../db/database.ts'
import { startCheckout } from '../../pay/links/checkouts.ts'
import { editLink } from '../../pay/links/edit.ts'
import { getLink, linkUrl, listLinks, planLink, switchLink } from '../../pay/links/links.ts'
import { LINK_STATUSES, type PaymentLink, statusOfLink } from '../../pay/links/uses.ts'
import { visitorOf } from '../../pay/links/visitor.ts'
import { getMerchant, listMerchants, type Merchant } from '../../pay/merchants/merchants.ts'
import { ApiError, invalidInput } from '../../runtime/errors.ts'
import { flag, wholeNumber } from '../../runtime/input.ts'
import { publicOrigin } from '../../runtime/server.ts'
import { Api } from '../api.ts'
import type { AppContext } from '../context.ts'
import { pageOf, pageQuery, toPage } from '../paging.ts'
import {
  CheckoutInput,
  CollectDataInput,
  idempotencyHeader,
  idempotently,
  keyConflict,
  MoneyInput,
  merchantIdOf,
  storedText,
} from './merchant-input.ts'
import { Created, createdOf, exampleCreated } from './merchant-payment.ts'
import { EXAMPLE, Money } from './wire.ts'

export const paymentLinksApi = new Api({
  tag: 'Payment links',
  description: 'Reusable URLs at which any buyer starts a payment.',
})

const EXAMPLE_ID = 'plink_7a1c3e5f9b0d2f4a6c8e0b1d3f5a7c9e'
const EXAMPLE_PRICE = { unit: 'iso4217/USD', value: '1250' }

export const linkParams = z.object({
  id: z.string().trim().toLowerCase().max(255).meta({ description: "The link's id.", example: EXAMPLE_ID }),
})

export const MaxUses = wholeNumber({ min: 1, max: 1_000_000_000 })

const Link = z
  .object({
    id: z.string().meta({ description: 'Also the `referenceId` of its payments.' }),
    url: z.string().meta({ description: "The buyer's page. Opening it creates nothing." }),
    qrUrl: z.string().meta({ description: 'A page to print, with the QR code of `url`.' }),
    merchantId: z.string().meta({ description: 'Who is paid.' }),
    description: z.string().meta({ description: 'What it is for.' }),
    amount: Money.nullable().meta({ description: 'The fixed price, if it has one.' }),
    minAmount: Money.nullable().meta({ description: 'The least that a buyer can enter.' }),
    maxAmount: Money.nullable().meta({ description: 'The most that a buyer can enter.' }),
    fields: z.array(z.string()).meta({ description: 'The ids of the fields in its own `collectData`.' }),
    maxUses: z.int().nullable().meta({ description: 'How often it can be paid.' }),
    uses: z.int().meta({ description: 'Its succeeded payments.' }),
    pendingUses: z.int().meta({ description: 'Its payments that are being settled. Each holds a use.' }),
    active: z.boolean().meta({ description: 'False if it is switched off.' }),
    status: z.enum(LINK_STATUSES).meta({ description: '`reserved`: `pendingUses` hold all that are left.' }),
    createdAt: z.int().meta({ description: 'Unix seconds.' }),
  })
  .meta({
    id: 'PaymentLink',
    example: {
      id: EXAMPLE_ID,
      url: `https://gangway.example.com/link/${EXAMPLE_ID}`,
      qrUrl: `https://gangway.example.com/link/${EXAMPLE_ID}/qr`,
      merchantId: EXAMPLE.merchantId,
      description: 'Cupping class',
      amount: EXAMPLE_PRICE,
      minAmount: null,
      maxAmount: null,
      fields: [],
      maxUses: 20,
      uses: 3,
      pendingUses: 0,
      active: true,
      status: 'active',
      createdAt: EXAMPLE.time,
    },
  })

const one = {
  path: '/v1/payment-links/{id}',
  auth: 'secretKey',
  params: linkParams,
  reply: { description: 'The link.', schema: Link },
  errors: { 404: 'No such link in this project.' },
} as const

paymentLinksApi.route(
  {
    method: 'post',
    path: '/v1/payment-links',
    operationId: 'createPaymentLink',
    summary: 'Create a payment link',
    auth: 'secretKey',
    scope: 'payments',
    headers: idempotencyHeader.extend({
      'Merchant-Id': z.string().optional().meta({ description: 'Needed if the project has several.' }),
    }),
    body: z
      .object({
        description: storedText(1000).meta({ description: 'What it is for. The buyer sees it.' }),
        amount: MoneyInput.nullish().meta({ description: 'The price. Without it, the buyer enters one.' }),
        minAmount: MoneyInput.nullish().meta({
          description: 'The least that a buyer can enter, and the unit. Default: 1 USD.',
        }),
        maxAmount: MoneyInput.nullish().meta({ description: 'The most that a buyer can enter.' }),
        maxUses: MaxUses.nullish().meta({
          description: 'How often it can be paid. Such a link is paid only by signature.',
        }),
        collectData: CollectDataInput.optional().meta({
          description: "What buyers must tell first. Default: the merchant's own policy.",
        }),
        checkout: CheckoutInput.meta({ description: 'Where the checkout leads when a payment has ended.' }),
      })
      .meta({ example: { description: 'Cupping class', amount: EXAMPLE_PRICE, maxUses: 20 } }),
    reply: { status: 201, description: 'The link.', schema: Link },
    errors: { ...keyConflict, 404: 'No such merchant in this project.' },
  },
  (request) => {
    const { c, env, db, project, actor, body } = request
    return idempotently(request, ['createPaymentLink', merchantIdOf(c), body], async () => {
      const merchant = await chosenMerchant(db, project.id, merchantIdOf(c))
      const { link, change } = await planLink(env, db, merchant, body, actor)
      return { reply: replyOf(c, link), change }
    })
  },
)

paymentLinksApi.route(
  {
    method: 'get',
    path: '/v1/payment-links',
    operationId: 'listPaymentLinks',
    summary: 'List payment links',
    auth: 'secretKey',
    scope: 'read',
    query: z.object(pageQuery),
    reply: { description: 'Newest first.', schema: pageOf(Link) },
  },
  async ({ c, db, project, query }) => {
    const links = await listLinks(db, project.id, query.limit + 1, query.cursor)
    return toPage(
      links.map((link) => replyOf(c, link)),
      query.limit,
      ({ id }) => id,
    )
  },
)

paymentLinksApi.route(
  { ...one, method: 'get', operationId: 'getPaymentLink', summary: 'Read a payment link', scope: 'read' },
  async ({ c, db, project, params }) => replyOf(c, await getLink(db, params.id, project.id)),
)

paymentLinksApi.route(
  {
    ...one,
    method: 'patch',
    operationId: 'switchPaymentLink',
    summary: 'Change a payment link, or switch it off or on',
    description:
      'A field that is left out stays as it is. Payments that were started before keep their terms.',
    scope: 'payments',
    body: z
      .object({
        active: flag()
          .optional()
          .meta({ description: 'If false, its open payments cannot be signed either.' }),
        description: storedText(1000).optional().meta({ description: 'What it is for. The buyer sees it.' }),
        amount: MoneyInput.nullish().meta({ description: 'The price. With null, the buyer enters one.' }),
        minAmount: MoneyInput.nullish().meta({ description: 'The least that a buyer can enter.' }),
        maxAmount: MoneyInput.nullish().meta({ description: 'The most that a buyer can enter.' }),
        maxUses: MaxUses.nullish().meta({
          description: 'A limit can be changed, or removed for good with null. None can be added.',
        }),
        checkout: CheckoutInput.meta({ description: 'Replaces all of its links.' }),
      })
      .meta({ example: { active: true, amount: EXAMPLE_PRICE } }),
  },
  async ({ c, env, db, project, actor, params, body: { active, ...edit } }) => {
    if (active === undefined && Object.values(edit).every((value) => value === undefined))
      throw invalidInput('active', 'is required, unless another field is changed')
    const link = await editLink(env, db, await getLink(db, params.id, project.id), edit, actor)
    return replyOf(c, active === undefined ? link : await switchLink(db, link, active, actor))
  },
)

paymentLinksApi.route(
  {
    method: 'post',
    path: '/v1/payment-links/{id}/payments',
    operationId: 'startLinkPayment',
    summary: 'Start a payment at a link',
    description: 'It takes no use, and sends no event until it is paid. If it stays unpaid, it is deleted.',
    auth: 'none',
    params: linkParams,
    body: z
      .object({
        amount: MoneyInput.nullish().meta({ description: 'Needed if the link has no fixed price.' }),
      })
      .meta({ example: { amount: EXAMPLE_PRICE } }),
    reply: { status: 201, description: 'The payment.', schema: Created.meta({ example: exampleCreated }) },
    errors: { 404: 'No such link.', 409: 'The link is off, used up, or its last uses are reserved.' },
  },
  async ({ c, env, db, params, body }) => {
    const start = { amount: body.amount, visitor: visitorOf(env, c.req.raw) }
    return createdOf(c, await startCheckout(env, db, await getLink(db, params.id), start))
  },
)

async function chosenMerchant(db: Database, projectId: string, id: string | undefined): Promise<Merchant> {
  if (id !== undefined) return getMerchant(db, projectId, id)
  const [only, another] = await listMerchants(db, projectId, 2)
  if (only && !another) return only
  const fix = only ? 'Send the merchant\'s id as "Merchant-Id".' : 'Create one with POST /v1/merchants.'
  throw new ApiError(
    400,
    'missing_merchant_id',
    `The project has ${only ? 'several merchants' : 'no merchant'}. ${fix}`,
  )
}

function replyOf(c: AppContext, link: PaymentLink): z.output<typeof Link> {
  const { id, merchantId, description, maxUses, uses, pendingUses, active, createdAt } = link
  const url = linkUrl(publicOrigin(c.env, c.req.raw), link)
  const money = (value: string | null): z.output<typeof Money> | null =>
    value === null ? null : { unit: link.unit, value }
  return {
    id,
    url,
    qrUrl: `${url}/qr`,
    merchantId,
    description,
    amount: money(link.value),
    minAmount: money(link.minValue),
    maxAmount: money(link.maxValue),
    fields: link.collectData?.fields.map((field) => field.id) ?? [],
    maxUses,
    uses,
    pendingUses,
    active,
    status: statusOfLink(link),
    createdAt,
  }
}
