/**
 * A buffer that is used again for each burst: fresh memory costs more than the arithmetic done in it.
 * What it gives holds old values, and is valid until the next call.
 */
export function scratch<T extends Float32Array | Float64Array>(
  Type: new (length: number) => T,
): (length: number) => T {
  let buffer = new Type(0);
  return (length) => {
    if (length > buffer.length) buffer = new Type(Math.ceil(1.1 * length));
    return buffer.subarray(0, length) as T;
  };
}
