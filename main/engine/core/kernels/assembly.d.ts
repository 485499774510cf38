declare module '*?assembly' {
  const wasmBase64: string
  export default wasmBase64
}
