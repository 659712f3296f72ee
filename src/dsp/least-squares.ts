import { mean } from './statistics.js';

export interface Fit {
  coefficients: number[];
  /** Each coefficient's standard deviation for points of unit standard deviation. */
  sensitivities: number[];
  residuals: number[];
  /** The points' standard deviation, from the residuals. NaN if there are no more points than terms. */
  deviation: number;
}

/** Inverts a symmetric positive definite matrix in place; false if it is singular. */
function invert(matrix: Float64Array, size: number): boolean {
  const diagonal = Array.from({ length: size }, (_, i) => matrix[i * size + i]);
  for (let pivot = 0; pivot < size; pivot++) {
    const value = matrix[pivot * size + pivot];
    if (!(value > 1e-12 * diagonal[pivot])) return false;
    matrix[pivot * size + pivot] = 1;
    for (let column = 0; column < size; column++) matrix[pivot * size + column] /= value;
    for (let row = 0; row < size; row++) {
      if (row === pivot) continue;
      const factor = matrix[row * size + pivot];
      matrix[row * size + pivot] = 0;
      for (let column = 0; column < size; column++) {
        matrix[row * size + column] -= factor * matrix[pivot * size + column];
      }
    }
  }
  return true;
}

/**
 * Fits y[i] = Σ coefficient[j] · rows[i][j]; null if the rows do not determine the coefficients.
 * It solves the normal equations, so centre and scale the terms. It runs many times a burst, where mathjs
 * would cost more than the rest of the analysis.
 */
export function leastSquares(rows: readonly (readonly number[])[], y: ArrayLike<number>): Fit | null {
  if (rows.length === 0) return null;
  const terms = rows[0].length;
  const normal = new Float64Array(terms * terms);
  const moments = new Float64Array(terms);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    for (let j = 0; j < terms; j++) {
      moments[j] += row[j] * y[i];
      for (let k = 0; k < terms; k++) normal[j * terms + k] += row[j] * row[k];
    }
  }
  if (!invert(normal, terms)) return null;

  const coefficients: number[] = [];
  const sensitivities: number[] = [];
  for (let j = 0; j < terms; j++) {
    let sum = 0;
    for (let k = 0; k < terms; k++) sum += normal[j * terms + k] * moments[k];
    coefficients.push(sum);
    sensitivities.push(Math.sqrt(normal[j * terms + j]));
  }
  const residuals: number[] = [];
  let squares = 0;
  for (let i = 0; i < rows.length; i++) {
    let residual = y[i];
    for (let j = 0; j < terms; j++) residual -= coefficients[j] * rows[i][j];
    residuals.push(residual);
    squares += residual * residual;
  }
  const deviation = rows.length > terms ? Math.sqrt(squares / (rows.length - terms)) : NaN;
  return { coefficients, sensitivities, residuals, deviation };
}

/** 1, x, x² ... */
export function powersOf(x: number, degree: number): number[] {
  const powers = [1];
  for (let i = 0; i < degree; i++) powers.push(powers[i] * x);
  return powers;
}

export interface Line {
  slope: number;
  /** The line passes through the points' centre. */
  meanX: number;
  meanY: number;
  /** Σ (x - meanX)². */
  spreadX: number;
  residuals: number[];
}

/** The least-squares line. It keeps its precision on values far from zero, such as dates and 406 MHz. */
export function fitLine(x: ArrayLike<number>, y: ArrayLike<number>): Line {
  const meanX = mean(x);
  const meanY = mean(y);
  let spreadX = 0;
  let moment = 0;
  for (let i = 0; i < x.length; i++) {
    spreadX += (x[i] - meanX) ** 2;
    moment += (x[i] - meanX) * (y[i] - meanY);
  }
  const slope = moment / spreadX;
  const residuals = Array.from(x, (at, i) => y[i] - meanY - slope * (at - meanX));
  return { slope, meanX, meanY, spreadX, residuals };
}
