/** Remarks that rows of several standards share. */
export const NOTES = {
  shortTerm: "The gates and the two-sample formula are this bench's method.",
  randomised:
    "The clause asks for a randomised period and gives no figure; the limit is this bench's method.",
  preBurst: "The averaging time and its distance from the rise are this bench's method.",
  armed: 'This holds for a beacon that was armed, and could take its fix, before it was activated.',
  mismatch: 'Output power is exempt into a mismatched load.',
} as const;
