/** The flag for a message field: countryCode is --country-code. */
export function flagOf(id: string): string {
  return id.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}
