/** The text of `client/link-page/main.ts`, as the build bundles it. */
declare module 'virtual:link-page' {
  const script: string;
  export default script;
}
