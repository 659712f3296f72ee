export interface Complex {
  re: number;
  im: number;
}

export function polar(magnitude: number, radians: number): Complex {
  return { re: magnitude * Math.cos(radians), im: magnitude * Math.sin(radians) };
}

export function subtract(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

export function scale(a: Complex, factor: number): Complex {
  return { re: a.re * factor, im: a.im * factor };
}

export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/** a times the conjugate of b: its angle is that of a against b. */
export function against(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re + a.im * b.im, im: a.im * b.re - a.re * b.im };
}

export function powerOf(a: Complex): number {
  return a.re * a.re + a.im * a.im;
}

export function angleOf(a: Complex): number {
  return Math.atan2(a.im, a.re);
}

/** The angle, give or take whole turns, that is nearest to `near`. */
export function unwrap(radians: number, near: number, turn = 2 * Math.PI): number {
  return radians - turn * Math.round((radians - near) / turn);
}
