/** The Trusted Types policies of TINGUIN's own scripts. The CSP allows each name once. */
export const SCRIPT_POLICIES = ['tinguin-argon2', 'tinguin-files', 'tinguin-offline'] as const;

/** A worker's address, as the browser will take it. The policy ignores its input, so it can name nothing else. */
export function trustedScriptUrl(policy: (typeof SCRIPT_POLICIES)[number], url: string): string {
  const rules: { createScriptURL: (input: string) => string } = { createScriptURL: () => url };
  return ((self as Partial<Window>).trustedTypes
    ?.createPolicy(policy, rules)
    .createScriptURL(url) ?? url) as string;
}
