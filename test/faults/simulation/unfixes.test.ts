import { expect, test } from 'vitest'
import { runSeeds } from '../../simulation/campaign.ts'
import { bundleProduct, loadBundle } from '../../simulation/platform/bundle.ts'
import { runSeed } from '../../simulation/run.ts'
import { UNFIXES, type Unfix } from '../../simulation/unfixes.ts'
import { FOUND, seedsFor } from './findings.ts'

const fixed = await loadBundle(await bundleProduct())

test.each(Object.keys(FOUND) as Unfix[])('the simulation finds %s', { timeout: 600_000 }, async (fault) => {
  const { breaks: invariant, seed: known } = FOUND[fault]
  const faulty = await loadBundle(await bundleProduct(UNFIXES[fault]))
  for (const seed of seedsFor(fault)) {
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
