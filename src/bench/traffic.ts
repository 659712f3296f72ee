import type { Traffic } from '../../instruments/visa/index.js';

/**
 * Passes one link's traffic on, but counts a query that gets the same reply again and again:
 * a day of waiting for bursts is ten million polls.
 */
export function foldPolls(onTraffic: (traffic: Traffic) => void): (traffic: Traffic) => void {
  let last: { query: string; reply: string | null } | null = null;
  let held: Traffic | null = null;
  let repeats = 0;
  return (traffic) => {
    const { resource, direction, text } = traffic;
    if (!held && direction === 'sent' && text === last?.query && last.reply !== null) {
      held = traffic;
      return;
    }
    if (held && direction === 'received' && text === last?.reply) {
      held = null;
      repeats++;
      return;
    }
    if (repeats > 0)
      onTraffic({ resource, direction: 'note', text: `the same query and reply ${repeats} more times` });
    if (held) onTraffic(held);
    [held, repeats] = [null, 0];
    onTraffic(traffic);
    if (direction === 'received' && last) last.reply = text;
    else last = direction === 'sent' ? { query: text, reply: null } : null;
  };
}
