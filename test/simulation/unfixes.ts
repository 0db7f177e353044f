// Faults that Gangway once had or could have, each as the edits that take its fix out of the bundle. The checks know nothing of them.

import type { Edit } from './platform/bundle.ts'

const EVIDENCE = 'src/chains/evm/evidence'
const REPLACE = 'src/relayers/evm/replace.ts'
const JUDGE = 'src/pay/settlement/judge.ts'

export const UNFIXES = {
  // A receipt from a node that halted on an orphan borrows the depth of another node's block. No node votes on it,
  // and it is read although the chain has not used its nonce.
  'orphan-receipt': [
    [`${EVIDENCE}/evidence.ts`, 'block.hash === receipt.blockHash ?', 'true ?'],
    [`${EVIDENCE}/agreement.ts`, 'return carried && agreeing >= panel.quorum ?', 'return true ?'],
    [JUDGE, '(nonces.get(hash) ?? -1) < view.nonce', 'true'],
  ],
  // The clock is one backend's, and the token's state another's.
  'mixed-backends': [
    [`${EVIDENCE}/state.ts`, 'const at = { blockHash: block.hash }', "const at = 'latest'"],
    [`${EVIDENCE}/state.ts`, '(word(time) ?? 0n) >= block.timestamp', 'true'],
  ],
  // Only the first node is asked for logs.
  'first-node-logs': [[`${EVIDENCE}/logs.ts`, 'of witnesses) {', 'of witnesses.slice(0, 1)) {']],
  // A payment whose logs are pruned fails the whole round.
  'one-blocks-all': [
    [JUDGE, 'const isNews =', "if (!step.answered) throw new Error('No logs.')\nconst isNews ="],
    [JUDGE, '} catch (error) {', '} catch (error) {\nthrow error'],
  ],
  // A transaction that a node has refused is only ever broadcast again, and no other call may take its nonce.
  'refusal-stalls': [
    [REPLACE, 'if (waitedMs < pauseMs)', "if (waitedMs < pauseMs || refusal === 'rejected')"],
    [REPLACE, 'refusals >= MAX_REJECTIONS', 'false'],
  ],
  // A deposit address has received only what it still holds, so money that was swept does not count.
  'sweep-unseen': [
    ['src/pay/deposits/watcher.ts', 'received: swept + held, swept', 'received: held, swept: 0n'],
  ],
  // A review goes on opening charges after a cancellation, until the chain has it.
  'cancel-ignored': [
    ['src/pay/subscriptions/decide.ts', 'if (isOver(change({}))) {', 'if (state.cancelled) {'],
    ['src/pay/subscriptions/decide.ts', "before.status === 'cancelled' && mayCharge", 'false'],
    ['src/pay/subscriptions/cancel.ts', '{ afterCommit: [record] }', '{}'],
  ],
  // A charge that a stranger has sent gets its payment only when Gangway could send one itself.
  'stranger-unrecorded': [
    ['src/pay/subscriptions/decide.ts', 'if (given.isPaused) return', 'if (!given.canCharge) return'],
  ],
} satisfies Record<string, Edit[]>

export type Unfix = keyof typeof UNFIXES
