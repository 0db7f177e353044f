// Reads and parses bodies that come from outside, with limits on their size and depth.

import { ApiError } from './errors.ts'

const MAX_JSON_DEPTH = 32
const DISCARD = { minBytes: 16_384, maxBytes: 16 * 1024 * 1024, timeoutMs: 2000 }

type Message = Pick<Request, 'headers' | 'body' | 'arrayBuffer'>

/** Reads a request's or response's body, and stops as soon as it is known to exceed `maxBytes`. */
export async function readBytes(message: Message, maxBytes: number): Promise<Uint8Array> {
  const tooLarge = (): ApiError =>
    new ApiError(413, 'body_too_large', `The body is larger than the limit of ${maxBytes} bytes.`)
  const declared = Number(message.headers.get('content-length'))
  if (declared > maxBytes) throw tooLarge()
  // A body cannot be longer than its declared length, so it can be read in one call, which is much cheaper
  // than a stream.
  if (declared > 0 && !message.headers.has('content-encoding')) {
    const bytes = new Uint8Array(await message.arrayBuffer())
    if (bytes.length > maxBytes) throw tooLarge()
    return bytes
  }
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of message.body ?? []) {
    size += chunk.byteLength
    if (size > maxBytes) throw tooLarge()
    chunks.push(chunk)
  }
  if (chunks.length === 1 && chunks[0]) return chunks[0]
  const bytes = new Uint8Array(size)
  let offset = 0
  for (const chunk of chunks) {
    bytes.set(chunk, offset)
    offset += chunk.byteLength
  }
  return bytes
}

/**
 * A client that is still uploading when the connection closes sees a broken pipe instead of the refusal.
 * So the rest of a large body is read and thrown away, within bounds.
 */
export async function discardUnread(request: Request): Promise<void> {
  const declared = Number(request.headers.get('content-length'))
  if (declared < DISCARD.minBytes || declared > DISCARD.maxBytes || request.bodyUsed) return
  const signal = AbortSignal.timeout(DISCARD.timeoutMs)
  await request.body?.pipeTo(new WritableStream(), { signal }).catch(() => {})
}

export async function readText(message: Message, maxBytes: number): Promise<string> {
  return decodeText(await readBytes(message, maxBytes))
}

const decoderOf = (encoding: string): InstanceType<typeof TextDecoder> =>
  new TextDecoder(encoding, { fatal: true, ignoreBOM: false })
const utf8 = decoderOf('utf-8')

/** UTF-8, or UTF-16 when a byte-order mark says so. The mark is dropped. */
export function decodeText(bytes: Uint8Array): string {
  const mark = ((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0)
  const decoder = mark === 0xfffe ? decoderOf('utf-16le') : mark === 0xfeff ? decoderOf('utf-16be') : utf8
  try {
    return decoder.decode(bytes)
  } catch {
    throw new ApiError(400, 'invalid_json', 'The text is not valid UTF-8.')
  }
}

/** `JSON.parse` with a bound on nesting, so that no later recursion can exhaust the stack. */
export function parseJson(text: string): unknown {
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (error) {
    const place = /at position \d+/.exec(String(error))?.[0]
    throw new ApiError(400, 'invalid_json', `The body is not valid JSON${place ? ` ${place}` : ''}.`)
  }
  if (nestsDeeperThan(value, MAX_JSON_DEPTH)) {
    throw new ApiError(400, 'invalid_json', `The body nests deeper than ${MAX_JSON_DEPTH} levels.`)
  }
  return value
}

function nestsDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false
  if (depth === 0) return true
  if (Array.isArray(value)) return value.some((child) => nestsDeeperThan(child, depth - 1))
  for (const key in value) if (nestsDeeperThan(value[key as keyof object], depth - 1)) return true
  return false
}
