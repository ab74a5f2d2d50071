export const PASSWORD = "vantage-demo-password";

/** The demo's accounts that the tests use, with their display names. */
export const NAMES = {
  rian: "Rian Wibowo",
  owner: "Olivia Brandt",
  admin: "Amara Okafor",
  adi: "Adi Santoso",
  manager: "Marta Kowalska",
  member: "Mei Tanaka",
  executive: "Ethan Clarke",
  ops: "Omar Haddad",
  finance: "Fatima Noor",
  regulator: "Reem Al-Sayed",
} as const;

export type Account = keyof typeof NAMES;

export function email(account: Account): string {
  return `${account}@example.com`;
}
