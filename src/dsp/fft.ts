import loadPffft from '@echogarden/pffft-wasm/simd';

const pffft = await loadPffft();
const COMPLEX = 1;
const FORWARD = 0;
const BACKWARD = 1;

const setups = new Map<number, number>();
let memory = { address: 0, floats: 0 };

/** The smallest fast size that holds `points`. There are few of them, so that their tables can be kept. */
export function fftSize(points: number): number {
  if (points <= 64) return 64;
  for (let unit = 16; ; unit *= 2) {
    const factor = [8, 9, 10, 12, 15].find((each) => each * unit >= points);
    if (factor !== undefined) return factor * unit;
  }
}

function setupFor(size: number): number {
  let setup = setups.get(size);
  if (setup === undefined) {
    // PFFFT aborts the whole module on a size that is no multiple of 16.
    setup = size > 0 && size % 16 === 0 ? pffft._pffft_new_setup(size, COMPLEX) : 0;
    if (setup === 0) throw new RangeError(`No FFT of ${size} points: take the size from fftSize().`);
    setups.set(size, setup);
  }
  return setup;
}

function reserve(floats: number): number {
  if (floats > memory.floats) {
    if (memory.address !== 0) pffft._pffft_aligned_free(memory.address);
    const address = pffft._pffft_aligned_malloc(4 * floats);
    memory = { address, floats: address === 0 ? 0 : floats };
    if (address === 0) throw new RangeError(`No memory for an FFT of ${floats / 4} points.`);
  }
  return memory.address;
}

function transform(input: Float32Array, output: Float32Array, direction: number): Float32Array {
  const floats = output.length;
  const setup = setupFor(floats / 2);
  const address = reserve(2 * floats);
  const heap = pffft.HEAPF32;
  const at = address / 4;
  heap.set(input, at);
  heap.fill(0, at + input.length, at + floats);
  pffft._pffft_transform_ordered(setup, address, address, address + 4 * floats, direction);
  output.set(heap.subarray(at, at + floats));
  return output;
}

/** Complex FFT of I, Q, I, Q ..., in place unless `output` is given. A shorter input is padded with zeros. */
export function fft(input: Float32Array, output: Float32Array = input): Float32Array {
  return transform(input, output, FORWARD);
}

/** As `fft`, backwards and not scaled: a round trip multiplies by the size. */
export function inverseFft(input: Float32Array, output: Float32Array = input): Float32Array {
  return transform(input, output, BACKWARD);
}

/** The squared magnitude of a bin, which may be counted from either end. */
export function binPower(spectrum: Float32Array, bin: number): number {
  const size = spectrum.length / 2;
  const i = 2 * (((bin % size) + size) % size);
  return spectrum[i] * spectrum[i] + spectrum[i + 1] * spectrum[i + 1];
}

// A function of its own: V8 throws its compiled loop away on every call if colder code follows it.
function strongestBin(spectrum: Float32Array, first: number, last: number): number {
  let best = first;
  let most = 0;
  for (let bin = first; bin <= last; bin++) {
    const i = bin < 0 ? 2 * bin + spectrum.length : 2 * bin;
    const power = spectrum[i] * spectrum[i] + spectrum[i + 1] * spectrum[i + 1];
    if (power > most) {
      most = power;
      best = bin;
    }
  }
  return best;
}

/** The strongest line between two frequencies, both in cycles a sample, with its squared magnitude. */
export function strongestLine(
  spectrum: Float32Array,
  from = -0.5,
  to = 0.5,
): { frequency: number; power: number } {
  const size = spectrum.length / 2;
  const best = strongestBin(spectrum, Math.ceil(from * size), Math.floor(to * size));
  const [left, top, right] = [-1, 0, 1].map((step) => Math.sqrt(binPower(spectrum, best + step)));
  const bend = 2 * top - left - right;
  const shift = bend > 0 && top >= Math.max(left, right) ? (0.5 * (right - left)) / bend : 0;
  return { frequency: (best + shift) / size, power: top * top };
}
