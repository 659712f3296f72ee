import type { Bay } from '../rack/bay.js';
import { Instrument } from '../rack/instrument.js';
import { sweptOnly } from './swept-only.js';

const AUTOMATIC_FFT_UP_TO_HZ = 30;

/** Siglent SSA3000X. */
export function siglentSsa(bay: Bay): Instrument {
  const instrument = new Instrument(bay, `Siglent Technologies,SSA3032X,${bay.serial},1.3.9.8`);
  const { commands } = instrument;
  const mode = commands.choice('[:SENSe]:SWEep:MODE', ['AUTO', 'SWEep', 'FFT']);
  const analyzer = sweptOnly(instrument, {
    points: 751,
    fft: (): boolean =>
      mode.value === 'AUTO' ? analyzer.resolution.value <= AUTOMATIC_FFT_UP_TO_HZ : mode.value === 'FFT',
    detector: commands.choice('[:SENSe]:DETector:TRACe#[:FUNCtion]', ['POSitive', 'SAMPle', 'AVERage']),
  });
  commands.choice(':FORMat[:TRACe][:DATA]', ['ASCii']);
  commands.on(':TRACe:SWEep:STATe?', () => (analyzer.acquisition.state === 'idle' ? '1' : '0'));
  // No header, and a comma after the last value too.
  commands.on(':TRACe#[:DATA]?', () =>
    analyzer.sweeper
      .read()
      .levelsDbm.map((levelDbm) => `${levelDbm.toExponential(6)},`)
      .join(''),
  );
  return instrument;
}
