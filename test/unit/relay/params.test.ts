import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { MAX_ATTESTATION_LENGTH } from '../../../src/relay/limits.ts'
import { readPublication } from '../../../src/relay/params.ts'

function outcome(params: unknown) {
  try {
    return readPublication(params, 'did:key:publisher')
  } catch (error) {
    return `${error.data}: ${error.message}`
  }
}

test('a publish is read alike with and without the schema', () => {
  const mostly = (usual, ...odd) =>
    fc.oneof(
      { weight: 4, arbitrary: fc.constant(usual) },
      { weight: 1, arbitrary: fc.constantFrom(null, undefined, {}, [], ...odd) },
    )
  const params = fc.record({
    topic: mostly('AB'.repeat(32), 'ab', 1),
    message: mostly('hello', '', '\ud800', 1),
    ttl: fc.constantFrom(300, 300, 300, 1, 0, -1, 2 ** 52),
    tag: mostly(1108, 0, -1, 1.5, 2 ** 32 - 1, 2 ** 32, '7', true),
    prompt: mostly(true, false, 'true', 1, 'yes'),
    attestation: mostly('', 'x'.repeat(MAX_ATTESTATION_LENGTH), 'x'.repeat(MAX_ATTESTATION_LENGTH + 1), 1),
  })
  const kinds = new Set()
  fc.assert(
    fc.property(params, (plain) => {
      // A number in text is valid, and only the schema reads it.
      expect(outcome(plain)).toEqual(outcome({ ...plain, ttl: String(plain.ttl) }))
      kinds.add(typeof outcome(plain))
    }),
    { seed: 20, numRuns: 2000 },
  )
  expect(kinds).toEqual(new Set(['object', 'string']))
})

test.each([1.5, null, undefined, 2 ** 53, 'soon'])('a ttl of %s is refused by name', (ttl) => {
  expect(outcome({ topic: 'ab'.repeat(32), message: 'hello', ttl })).toMatch(/^InvalidParams: ttl: /)
})

test('a message is measured in bytes, not in characters', () => {
  const publish = (length: number) => outcome({ topic: 'ab'.repeat(32), message: '€'.repeat(length), ttl: 1 })
  expect(publish(349_525)).toMatchObject({ ttl: 1 })
  expect(publish(349_526)).toMatch(/^PayloadSizeExceeded/)
})
