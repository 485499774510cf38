declare module '*?assembly' {
  const wasmBase64: Uint8Array<ArrayBuffer>
  export default wasmBase64
}
