// Parses and writes the relay's JSON-RPC frames. The relay is stricter than the chain proxy (no batches or
// notifications), and clients send it responses as well as requests.

import { type RpcOutcome, replyMember } from '../chains/rpc/json-rpc.ts'
import { parseJson } from '../runtime/body.ts'
import { RelayError } from './errors.ts'
import { MAX_FRAME_BYTES } from './limits.ts'

/** The id of the reply to a request whose own id could not be read. */
export const UNKNOWN_ID = '0'
const MAX_ID_LENGTH = 128

/** `id` is the JSON text of the id, since Kotlin and Swift send numbers that a double cannot hold. */
export type Frame =
  | { kind: 'request'; id: string; method: string; params: unknown }
  | { kind: 'response'; id: number; accepted: boolean }
  | { kind: 'malformed'; id: string; error: RelayError }

export function parseFrame(text: string): Frame {
  if (text.length > MAX_FRAME_BYTES) return malformed(sniffId(text), frameTooLarge())
  let value: unknown
  try {
    value = parseJson(text)
  } catch {
    return malformed(
      UNKNOWN_ID,
      new RelayError('Serialization', 'The frame is not valid JSON, or nests too deep.'),
    )
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    return malformed(UNKNOWN_ID, new RelayError('Serialization', 'Send one JSON-RPC object per frame.'))
  }
  const frame = value as Record<string, unknown>
  if (!('method' in frame) && ('result' in frame || 'error' in frame)) {
    const id = typeof frame.id === 'string' || typeof frame.id === 'number' ? Number(frame.id) : Number.NaN
    return { kind: 'response', id, accepted: frame.error == null && frame.result !== false }
  }
  const id = idText(frame.id, text)
  if (id === undefined || id.length > MAX_ID_LENGTH) {
    return malformed(UNKNOWN_ID, new RelayError('InvalidRequestId', 'id must be a number or a short string.'))
  }
  if (frame.jsonrpc !== '2.0')
    return malformed(id, new RelayError('InvalidJsonRpcVersion', 'jsonrpc must be "2.0".'))
  if (typeof frame.method !== 'string')
    return malformed(id, new RelayError('InvalidMethod', 'method is required.'))
  return { kind: 'request', id, method: frame.method, params: frame.params }
}

export function frameTooLarge(): RelayError {
  return new RelayError('PayloadSizeExceeded', `The request is larger than ${MAX_FRAME_BYTES} bytes.`)
}

function malformed(id: string, error: RelayError): Frame {
  return { kind: 'malformed', id, error }
}

function idText(id: unknown, text: string): string | undefined {
  if (Number.isSafeInteger(id)) return String(id)
  if (typeof id === 'string') return JSON.stringify(id)
  if (typeof id !== 'number') return undefined
  // A reviver sees each number's source text. Nested ids are replaced too, but only the outer one is read.
  const withSources: { id: string } = JSON.parse(
    text,
    (key: string, value: unknown, context?: { source?: string }) => (key === 'id' ? context?.source : value),
  )
  return withSources.id
}

/**
 * Finds the id of an oversized frame without parsing it. Clients put the id at the start or the end, and
 * match the error to their request by it.
 */
function sniffId(text: string): string {
  const ends = `${text.slice(0, 200)}\n${text.slice(-200)}`
  return /[{,]\s*"id"\s*:\s*("\d{1,40}"|[1-9]\d{0,39})\s*[,}]/.exec(ends)?.[1] ?? UNKNOWN_ID
}

export function resultFrame(id: string, result: unknown): string {
  return replyFrame(id, { result })
}

export function errorFrame(id: string, error: RelayError): string {
  return replyFrame(id, { error })
}

/** Differs from `replyText` only in that the id comes first, as it always has in the relay's frames. */
function replyFrame(id: string, outcome: RpcOutcome): string {
  return `{"id":${id},"jsonrpc":"2.0",${replyMember(outcome)}}`
}
