/** A file as a `data:` URI. */
declare module '*?url&inline' {
  const uri: string
  export default uri
}
