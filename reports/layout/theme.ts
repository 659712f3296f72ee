export type Face = 'regular' | 'bold' | 'mono';
export type Align = 'left' | 'right' | 'center';

export interface TextStyle {
  face: Face;
  /** Points, as are all lengths of the layout. */
  size: number;
  color: string;
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A4, with room for punch holes on the left. */
export const PAGE = { width: 595.28, height: 841.89, left: 54, right: 555, top: 66, bottom: 786 };
export const TEXT_WIDTH = PAGE.right - PAGE.left;

export const COLORS = {
  ink: '#16191d',
  muted: '#565e68',
  rule: '#c5cbd3',
  grid: '#e2e6eb',
  shade: '#f0f2f5',
  accent: '#173a5e',
  trace: '#1c5a9c',
  pass: '#17642f',
  passShade: '#e9f4ec',
  fail: '#b3161b',
  failShade: '#fdebeb',
  caution: '#8a5200',
  cautionShade: '#fdf4e1',
};

/** For charts with several curves; none is the red of limits. */
export const CURVE_COLORS = [COLORS.trace, '#c77700', '#2e8540', '#7b4fa3', '#008c99', '#565e68'];

export const STYLES = {
  title: { face: 'bold', size: 22, color: COLORS.accent },
  subtitle: { face: 'regular', size: 11, color: COLORS.ink },
  section: { face: 'bold', size: 13, color: COLORS.accent },
  part: { face: 'bold', size: 10, color: COLORS.accent },
  label: { face: 'bold', size: 8.5, color: COLORS.ink },
  body: { face: 'regular', size: 8.5, color: COLORS.ink },
  cell: { face: 'regular', size: 7.5, color: COLORS.ink },
  note: { face: 'regular', size: 7, color: COLORS.muted },
  tick: { face: 'regular', size: 6.5, color: COLORS.ink },
} satisfies Record<string, TextStyle>;

export function lineHeight(style: TextStyle): number {
  return style.size * 1.32;
}
