/** A request that the station does not carry out, with its HTTP status. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    /** Further keys of the answer, beside `error`. */
    readonly facts: object = {},
  ) {
    super(message);
  }
}
