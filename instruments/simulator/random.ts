/** A small seeded generator (mulberry32). Each part draws from its own stream, so none disturbs another. */
export class Random {
  private state: number;

  constructor(seed: number, stream: string) {
    let hash = 0x811c9dc5;
    for (const character of `${seed}/${stream}`) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
    this.state = hash;
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return mixed ^ (mixed >>> 14);
  }

  between(low: number, high: number): number {
    return low + ((high - low) * (this.bits() >>> 0)) / 2 ** 32;
  }

  within(halfWidth: number): number {
    return this.between(-halfWidth, halfWidth);
  }

  gaussian(deviation: number): number {
    const radius = Math.sqrt(-2 * Math.log(1 - this.between(0, 1)));
    return deviation * radius * Math.cos(this.within(Math.PI));
  }

  shuffled<T>(items: readonly T[]): T[] {
    return items
      .map((item) => ({ item, rank: this.bits() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  }
}
