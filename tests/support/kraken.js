/** One KrakenSDR frame. `channels` holds each receiver's interleaved I and Q. */
export function krakenFrame(index, channels, fields = {}) {
  const { type = 0, rateHz = 4, hz = 145.9e6, overdrive = 0, delaySync = 1, iqSync = 1, noise = 0 } = fields
  const samples = channels[0].length / 2
  const { stampMs = Date.UTC(2026, 2, 1, 10) + Math.round((1000 * index * samples) / rateHz) } = fields
  const header = Buffer.alloc(1024)
  const words = { 0: 0x2bf7b95a, 4: type, 28: channels.length, 64: samples, 84: index, 100: 32, 104: overdrive }
  for (const [offset, value] of Object.entries({ ...words, 236: delaySync, 240: iqSync, 248: noise }))
    header.writeUInt32LE(value, Number(offset))
  for (const [offset, value] of Object.entries({ 40: hz, 56: rateHz, 72: stampMs }))
    header.writeBigUInt64LE(BigInt(value), Number(offset))
  return Buffer.concat([header, ...channels.map((values) => Buffer.from(Float32Array.from(values).buffer))])
}
