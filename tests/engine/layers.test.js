import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, sep } from 'node:path'
import { expect, test } from 'vitest'

const ENGINE = join('main', 'engine')
const LAYERS = ['core', 'array', 'sky', 'signal', 'detect', 'estimate', 'track', 'calibrate', 'simulate']

const layerOf = (path) => LAYERS.indexOf(path.split(sep)[0])

/** The relative imports in a folder's source, with both ends named from that folder. */
const importsIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) =>
      [...readFileSync(join(folder, file), 'utf8').matchAll(/(?:from|import) ?\(?'(\.[^']*)'/g)].map(([, path]) => ({
        file,
        target: join(dirname(file), path),
      })),
    )

test('each folder of the engine imports only from those above it', () => {
  expect(readdirSync(ENGINE).sort()).toEqual([...LAYERS].sort())
  const imports = importsIn(ENGINE)
  expect(imports.length).toBeGreaterThan(100)
  expect(imports.filter(({ file, target }) => layerOf(target) < 0 || layerOf(target) > layerOf(file))).toEqual([])
})

const isIn = (path, folders) => folders.some((folder) => `${path}${sep}`.startsWith(join(folder, sep)))
const DOORS = ['cli', 'web', 'desktop']
const SCRIPTS = ['library/script', 'library/index', 'library/index.ts']

test.each([
  [
    ['formats', 'wording'],
    ['library', 'service', ...DOORS],
  ],
  [['library'], ['service', ...DOORS]],
  [['service'], DOORS],
])('%j import nothing from %j', (lower, upper) => {
  const imports = importsIn('main').filter(({ file }) => isIn(file, lower))
  expect(imports.length).toBeGreaterThan(50)
  expect(imports.filter(({ target }) => isIn(target, upper))).toEqual([])
})

test('only scripts load the entry point, which would slow every start', () => {
  const imports = importsIn('main').filter(({ target }) => target === 'library' || isIn(target, SCRIPTS))
  expect(imports.length).toBeGreaterThan(5)
  expect(imports.filter(({ file }) => !isIn(file, SCRIPTS))).toEqual([])
})
