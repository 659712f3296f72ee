declare module '@echogarden/pffft-wasm/simd' {
  interface Pffft {
    /** Replaced whenever the module's memory grows. */
    HEAPF32: Float32Array;
    _pffft_aligned_malloc(bytes: number): number;
    _pffft_aligned_free(address: number): void;
    _pffft_new_setup(size: number, kind: number): number;
    _pffft_transform_ordered(setup: number, from: number, to: number, work: number, direction: number): void;
  }
  export default function load(): Promise<Pffft>;
}
