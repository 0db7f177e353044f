// Checks the parameters of relay methods.
// https://specs.walletconnect.com/2.0/specs/servers/relay/relay-server-rpc

import * as z from 'zod'
import { describeIssue, flag, wholeNumber } from '../runtime/input.ts'
import { RelayError } from './errors.ts'
import { MAX_ATTESTATION_LENGTH, MAX_BATCH, MAX_MESSAGE_BYTES, MAX_TTL, MIN_TTL } from './limits.ts'
import { byteLength, type Publication } from './protocol.ts'

/**
 * Parses parameters and drops unknown fields. That includes the SDKs' analytics fields, whose `txHashes` can
 * hold a signature.
 */
export function readParams<Schema extends z.ZodType>(schema: Schema, params: unknown): z.output<Schema> {
  const result = schema.safeParse(params, { reportInput: true })
  if (result.success) return result.data
  const { field, message } = describeIssue(result.error)
  throw new RelayError('InvalidParams', `${field || 'params'}: ${message.replace(/\d{16,}/g, 'the limit')}`)
}

export function isTopic(value: unknown): value is string {
  return typeof value === 'string' && /^[0-9a-f]{64}$/i.test(value)
}

export function invalidTopic(): RelayError {
  return new RelayError('InvalidTopic', 'A topic is 32 bytes as 64 hex characters.')
}

export function readTopic(text: string): string {
  if (!isTopic(text)) throw invalidTopic()
  return text.toLowerCase()
}

/** The length is checked before any item, so that an oversized batch is refused quickly. */
export function readBatch(params: unknown, field: string, max: number = MAX_BATCH): unknown[] {
  const items: unknown = Object(params)[field]
  if (!Array.isArray(items)) throw new RelayError('InvalidParams', `${field}: expected an array`)
  if (items.length === 0) throw new RelayError('BatchEmpty', `${field} must not be empty.`)
  if (items.length > max) throw new RelayError('BatchLimitExceeded', `${field} holds at most ${max} items.`)
  return items
}

export const TopicParams = z.object({ topic: z.string() })

const Attestation = z.string().max(MAX_ATTESTATION_LENGTH).nullish()

const PublishParams = z.object({
  topic: z.string(),
  message: z.string(),
  ttl: wholeNumber({ min: Number.MIN_SAFE_INTEGER }),
  tag: wholeNumber({ max: 2 ** 32 - 1 }).nullish(),
  prompt: flag().nullish(),
  attestation: Attestation,
})

export const ProposeParams = z.object({
  pairingTopic: z.string(),
  sessionProposal: z.string(),
  attestation: Attestation,
})

export const ApproveParams = z.object({
  pairingTopic: z.string(),
  sessionTopic: z.string(),
  sessionProposalResponse: z.string(),
  sessionSettlementRequest: z.string(),
})

/** Rust writes `message_id`. */
export const ReceiptParams = z.object({
  topic: z.string(),
  messageId: z.string().nullish(),
  message_id: z.string().nullish(),
})

/**
 * Whether the parameters are already what `PublishParams` would make of them, as an SDK's are. Workers forbid the
 * code generation that makes zod fast, and every message passes here, so the schema is kept for the rest.
 */
function isPlainPublish(params: unknown): params is z.output<typeof PublishParams> {
  if (typeof params !== 'object' || params === null) return false
  const { topic, message, ttl, tag, prompt, attestation } = params as Record<string, unknown>
  return (
    typeof topic === 'string' &&
    typeof message === 'string' &&
    Number.isSafeInteger(ttl) &&
    (tag == null || (typeof tag === 'number' && tag >>> 0 === tag)) &&
    (prompt == null || typeof prompt === 'boolean') &&
    (attestation == null || (typeof attestation === 'string' && attestation.length <= MAX_ATTESTATION_LENGTH))
  )
}

export function readPublication(params: unknown, publisher: string): Publication {
  const { topic, message, ttl, tag, prompt, attestation } = isPlainPublish(params)
    ? params
    : readParams(PublishParams, params)
  const publication = {
    topic: readTopic(topic),
    message,
    ttl,
    tag: tag ?? 0,
    prompt: prompt ?? false,
    attestation: attestation ?? undefined,
    publisher,
  }
  // A lone surrogate has no UTF-8 form, so it could be neither stored nor hashed as it was sent.
  if (message === '' || !message.isWellFormed()) {
    throw new RelayError('InvalidParams', 'A message is UTF-8 text, and not empty.')
  }
  // UTF-8 has at most three bytes for each UTF-16 unit, so a short message needs no measuring.
  if (3 * message.length > MAX_MESSAGE_BYTES && byteLength(message) > MAX_MESSAGE_BYTES) {
    throw new RelayError('PayloadSizeExceeded', `A message holds at most ${MAX_MESSAGE_BYTES} bytes.`)
  }
  if (ttl < MIN_TTL) throw new RelayError('TtlTooShort', `ttl must be at least ${MIN_TTL} second.`)
  if (ttl > MAX_TTL) throw new RelayError('TtlTooLong', `ttl must be at most ${MAX_TTL} seconds.`)
  return publication
}
