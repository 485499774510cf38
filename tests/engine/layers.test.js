import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, sep } from 'node:path'
import { expect, test } from 'vitest'

const ENGINE = join('main', 'engine')
const LAYERS = ['core', 'array', 'sky', 'signal', 'detect', 'estimate', 'track', 'calibrate', 'simulate']

const layerOf = (path) => LAYERS.indexOf(path.split(sep)[0])

test('each folder of the engine imports only from those above it', () => {
  expect(readdirSync(ENGINE).sort()).toEqual([...LAYERS].sort())
  const imports = readdirSync(ENGINE, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) =>
      [...readFileSync(join(ENGINE, file), 'utf8').matchAll(/(?:from|import) ?\(?'(\.[^']*)'/g)].map(([, path]) => ({
        file,
        target: join(dirname(file), path),
      })),
    )
  expect(imports.length).toBeGreaterThan(100)
  expect(imports.filter(({ file, target }) => layerOf(target) < 0 || layerOf(target) > layerOf(file))).toEqual([])
})
