import { expect, test } from 'vitest'
import { runSeeds } from '../../simulation/campaign.ts'
import type { Invariant } from '../../simulation/journal.ts'
import { bundleProduct, loadBundle } from '../../simulation/platform/bundle.ts'
import { runSeed } from '../../simulation/run.ts'
import { crowdOf } from '../../simulation/scenario.ts'
import { UNFIXES, type Unfix } from '../../simulation/unfixes.ts'

/** The invariant that each fault breaks, and a seed that has shown it. */
const FOUND: Record<Unfix, [Invariant, seed: string]> = {
  'orphan-receipt': ['only-if-paid', '784'],
  'mixed-backends': ['if-paid', '40'],
  'first-node-logs': ['ends', '7'],
  'one-blocks-all': ['ends', '187'],
  'refusal-stalls': ['no-stall', '405'],
  'sweep-unseen': ['if-paid', '26'],
  'cancel-ignored': ['charged-once', '60'],
  'record-needs-gas': ['ends', '53'],
}

/** Any change to the code changes a seed's run, so other quick seeds are tried if that one no longer shows it. */
const SPARE_SEEDS = Array.from({ length: 300 }, (_, index) => String(index)).filter(
  (seed) => crowdOf(seed) === 1,
)

const fixed = await loadBundle(await bundleProduct())

test.each(Object.keys(FOUND) as Unfix[])('the simulation finds %s', { timeout: 600_000 }, async (fault) => {
  const [invariant, known] = FOUND[fault]
  const faulty = await loadBundle(await bundleProduct(UNFIXES[fault]))
  for (const seed of [known, ...SPARE_SEEDS]) {
    const { violations } = await runSeed(faulty, seed)
    if (!violations.some((violation) => violation.invariant === invariant)) continue
    if (seed !== known) console.warn(`Seed ${seed} now shows ${fault}. Put it in FOUND to save the search.`)
    expect((await runSeed(fixed, seed)).violations).toEqual([])
    return
  }
  expect.unreachable(`No seed broke ${invariant}.`)
})

test('an edit that no longer fits the source is an error', async () => {
  await expect(bundleProduct([['src/relayers/budget.ts', 'no such text', '']])).rejects.toThrow(
    'exactly once',
  )
})

test('a seed that reads real chance is refused', async () => {
  const bundle = await bundleProduct([
    ['src/relayers/evm/key-choice.ts', 'randomId.slice(-8)', 'crypto.randomUUID().slice(-8)'],
  ])
  await expect(runSeeds(bundle, ['7'])).rejects.toMatchObject({
    cause: { message: expect.stringContaining('The real crypto.randomUUID was used') },
  })
})
