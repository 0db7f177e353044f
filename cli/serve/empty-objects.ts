// workerd keeps an object's file after the object has erased its storage, and makes one for an object that only reads.
// Every pairing and every visiting client would therefore leave files behind for good.
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'

const OBJECT_FILE = /^[0-9a-f]{64}\.sqlite$/
const PAGE_BYTES = 4096
/** Where the header gives the page size: https://www.sqlite.org/fileformat2.html#page_size */
const PAGE_SIZE_OFFSET = 16

/** Deletes the files that hold nothing, and returns how many. workerd must not be running, or it could be using one. */
export function removeEmptyObjects(objectsFolder: string): number {
  if (!existsSync(objectsFolder)) return 0
  let removed = 0
  for (const folder of readdirSync(objectsFolder, { withFileTypes: true })) {
    if (!folder.isDirectory()) continue
    for (const name of readdirSync(join(objectsFolder, folder.name))) {
      const file = join(objectsFolder, folder.name, name)
      if (!OBJECT_FILE.test(name) || !isEmpty(file)) continue
      rmSync(file)
      removed++
    }
  }
  return removed
}

/** Each table takes a page after the first. After a crash, an object's tables may be in its write-ahead log alone. */
function isEmpty(file: string): boolean {
  return (
    statSync(file).size === PAGE_BYTES &&
    !existsSync(`${file}-wal`) &&
    readFileSync(file).readUInt16BE(PAGE_SIZE_OFFSET) === PAGE_BYTES
  )
}
