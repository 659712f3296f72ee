export type Load = 'matched' | 'open' | 'short' | 'vswr-3';

/** What takes hands: no instrument can do it, or the bench file gives the role to the operator. */
export type OperatorAction =
  | { type: 'activate' }
  /** For an ELT(DT) or a second-generation beacon this is a plain switch-off, without cancellation. */
  | { type: 'deactivate' }
  /** Deactivate so that the beacon sends its cancellation messages. */
  | { type: 'cancel' }
  | { type: 'self-test' }
  | { type: 'fresh-battery' }
  | { type: 'connect-load'; load: Load }
  | { type: 'give-position'; latitude: number; longitude: number }
  | { type: 'withdraw-position' }
  /** Provoke continuous transmission in the way the maker describes. */
  | { type: 'force-transmission' }
  /** Move the beacon at once into air of this temperature, and activate it. */
  | { type: 'shock-and-activate'; celsius: number }
  | { type: 'set-chamber'; celsius: number; rateCPerHour: number | null }
  | { type: 'chamber-off' }
  | { type: 'set-supply'; volts: number; amps: number; on: boolean };

export interface Operator {
  readonly name: string;
  /** Standard uncertainty of the moment at which an action was done, taken as when `perform` resolves. */
  readonly timingUncertaintyS: number;
  /** Resolves when the operator confirms. */
  perform(action: OperatorAction): Promise<void>;
  /** The chamber's temperature, where the operator plays the chamber. */
  readChamberC(): Promise<number>;
}
