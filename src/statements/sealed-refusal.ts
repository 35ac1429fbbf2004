/** Its message is shown to the person and given to the page, so keep secrets out of it. */
export class SealedRefusal extends Error {
  override readonly name = 'SealedRefusal';
}
