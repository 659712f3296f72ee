import type { Bay } from '../rack/bay.js';
import { Instrument } from '../rack/instrument.js';
import { block, packReals } from '../scpi/reply.js';
import { dataFormat } from './analyzer.js';
import { sweptOnly } from './swept-only.js';

const LENGTH_DIGITS = 9;

/** Rigol DSA800. */
export function rigolDsa(bay: Bay): Instrument {
  const instrument = new Instrument(bay, `Rigol Technologies,DSA815,${bay.serial},00.01.19.00.02`);
  const { commands } = instrument;
  const analyzer = sweptOnly(instrument, {
    points: 601,
    fft: () => false,
    detector: commands.choice('[:SENSe]:DETector[:FUNCtion]', ['POSitive', 'SAMPle', 'RMS']),
  });
  const format = dataFormat(commands, 'ASCII');
  const byteOrder = commands.choice(':FORMat:BORDer', ['NORMal', 'SWAPped']);
  // Text comes in a block too.
  commands.on(':TRACe[:DATA]?', () => {
    const { levelsDbm } = analyzer.sweeper.read();
    const data = format.value
      ? packReals(levelsDbm, format.value, byteOrder.value === 'SWAP')
      : Buffer.from(levelsDbm.map((levelDbm) => ` ${levelDbm.toExponential(6)}`).join(','));
    return block(data, LENGTH_DIGITS);
  });
  return instrument;
}
