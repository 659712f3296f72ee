/** C/S T.001 2.2.4.1: bits 1 to 15. */
export const BIT_SYNC = '111111111111111';
/** C/S T.001 2.2.4.2: bits 16 to 24. */
export const FRAME_SYNC_NORMAL = '000101111';
export const FRAME_SYNC_SELF_TEST = '011010000';

export const SHORT_MESSAGE_BITS = 112;
export const LONG_MESSAGE_BITS = 144;
export const SECOND_GENERATION_BITS = 250;
