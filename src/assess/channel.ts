import type { Result } from '../standards/result.js';
import { channelName } from './channel-choice.js';
import type { Trial } from './context.js';
import { Tally } from './tally.js';

/** Whether the declared channel is assigned, and was open when the model was submitted. */
export function assessChannel(trial: Trial): Result[] {
  const { channel, standard, observations, warnings } = trial;
  if (!channel) return [];
  const observed = channelName(channel.centreHz);
  const { opens, closes } = channel.assigned ?? {};
  const submitted = observations.beacon?.submitted ?? null;
  if (closes && submitted === null) {
    warnings.add(
      `The channel ${observed} is closed to models submitted for type approval from ${closes} (C/S T.012).`,
    );
  }
  if (!channel.declared) return [];

  const tally = new Tally(trial, 'channel');
  if (!channel.assigned) {
    const expected = standard.channels.map(({ centreHz }) => channelName(centreHz)).join(', ');
    tally.check(false, {
      observed,
      expected,
      reason: `${standard.name} does not assign ${observed} to beacons.`,
    });
  } else {
    const open = submitted === null || ((!opens || submitted >= opens) && (!closes || submitted < closes));
    const dates = `from ${opens}${closes ? ` and before ${closes}` : ''}`;
    tally.check(open, {
      observed,
      reason: `The model was submitted on ${submitted}; C/S T.012 opens ${observed} to models submitted ${dates}.`,
    });
  }
  return tally.results();
}
