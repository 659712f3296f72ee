import type { AnalyzeProgress } from './options.js';

export interface ProgressBar {
  update: (progress: AnalyzeProgress) => void;
  clear: () => void;
}

const WIDTH = 24;
/** A terminal's line is redrawn; a log gets a new line now and then. A quick job shows neither. */
const INTERVAL_MS = { terminal: 200, log: 2000 };

export function progressBar(
  output: { isTTY?: boolean; write(text: string): unknown },
  nowMs = (): number => performance.now(),
): ProgressBar {
  const startMs = nowMs();
  let shownMs = startMs;
  let drawn = false;
  return {
    update(progress) {
      if (nowMs() - shownMs < INTERVAL_MS[output.isTTY ? 'terminal' : 'log']) return;
      shownMs = nowMs();
      drawn = true;
      const line = describe(progress, (shownMs - startMs) / 1000);
      output.write(output.isTTY ? `\r${line}\x1b[K` : `${line}\n`);
    },
    clear() {
      if (drawn && output.isTTY) output.write('\r\x1b[K');
    },
  };
}

function describe({ fraction, searchedS, bursts }: AnalyzeProgress, elapsedS: number): string {
  const done = `${clock(searchedS)} searched, ${bursts} ${bursts === 1 ? 'burst' : 'bursts'}`;
  if (!fraction) return done;
  const bar = '#'.repeat(Math.round(WIDTH * fraction)).padEnd(WIDTH, '-');
  return `[${bar}] ${Math.floor(100 * fraction)}%  ${done}, ${clock(elapsedS / fraction - elapsedS)} left`;
}

function clock(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;
}
