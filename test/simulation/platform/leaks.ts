// Notices when simulated code reads the real clock or real chance, after which its seed would not replay.

const SOURCES: [name: string, owner: object, member: string][] = [
  ['Date.now', Date, 'now'],
  ['performance.now', performance, 'now'],
  ['Math.random', Math, 'random'],
  ['crypto.getRandomValues', crypto, 'getRandomValues'],
  ['crypto.randomUUID', crypto, 'randomUUID'],
]

/**
 * Wraps these globals for good, so it is for a thread that only simulates. Returns a function that throws if any has
 * been used. The wrappers do not throw, since the Worker's code would catch that and try again.
 */
export function watchForLeaks() {
  let leak: Error | undefined
  const note = (name: string) => {
    leak ??= new Error(`The real ${name} was used. Give its caller a seeded one in platform/isolate.ts.`)
  }
  for (const [name, owner, member] of SOURCES) {
    const apply = (real: () => unknown, _: unknown, args: unknown[]) => {
      note(name)
      return Reflect.apply(real, owner, args)
    }
    Reflect.set(owner, member, new Proxy(Reflect.get(owner, member), { apply }))
  }
  globalThis.Date = new Proxy(Date, {
    construct(real, args, target) {
      if (args.length === 0) note('new Date()')
      return Reflect.construct(real, args, target)
    },
  })
  return () => {
    if (leak) throw leak
  }
}
