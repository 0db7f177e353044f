// Shows where to send a plain transfer. The server renders the instructions, once it watches the address.
import { type ReplyOf, send } from '../../../../client/transport/api.ts'
import { element, elements } from '../page.ts'
import { api, path } from './context.ts'
import { remember } from './memory.ts'
import { explain } from './problems.ts'
import { followAsset } from './progress.ts'
import { showView } from './views.ts'

export const TRANSFER_PATH = '/v1/gateway/payment/{id}/transfer'

/** Fixes the asset's rate, and has the address watched. It is safe to repeat. */
export function startTransfer(asset: string): Promise<ReplyOf<'startTransfer'>> {
  return send((signal) => api.POST(TRANSFER_PATH, { params: { path }, body: { asset }, signal }), {
    retries: 1,
  })
}

/** With one token on one network there is nothing to choose. */
export function chooseAsset(): void {
  const [first, second] = elements('#assets [data-transfer]')
  if (first && !second) void showInstructions(first.dataset.transfer ?? '')
  else showView('assets')
}

export async function showInstructions(asset: string): Promise<void> {
  const list = element<HTMLFieldSetElement>('#assets')
  const notice = element('#assets-notice')
  showView('assets')
  followAsset(undefined)
  list.disabled = true
  notice.textContent = 'Getting the address…'
  try {
    await startTransfer(asset)
    remember({ sawAddress: true })
    followAsset(asset)
  } catch (error) {
    notice.textContent = explain(error)
  }
  list.disabled = false
}

export function showCode(pressed: HTMLElement): void {
  for (const tab of elements('[data-show-code]')) tab.setAttribute('aria-pressed', `${tab === pressed}`)
  for (const code of elements('[data-code]')) code.hidden = code.dataset.code !== pressed.dataset.showCode
}
