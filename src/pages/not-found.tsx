// What a person sees at an address that no route has, such as one that was cut short.
import { renderPage } from './layout.tsx'

export function renderNotFound(path: string): Promise<Response> {
  const home = /^\/console(\/projects\/[0-9a-f]{32})?(?=\/)/.exec(path)?.[0]
  return renderPage({
    status: 404,
    title: 'Page not found',
    body: (
      <section class="card center">
        <h1>Page not found</h1>
        <p class="muted">Check that the address is whole. A part may have been lost when it was copied.</p>
        {home && <a href={home}>Back to the console</a>}
      </section>
    ),
  })
}
