import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

import Provider from "oidc-provider";

export interface Person {
  sub: string;
  email: string;
  email_verified: boolean;
  name?: string;
}

const CLIENT = { client_id: "vantage", client_secret: "a secret for the tests" };

/** A real OpenID Connect provider on loopback, which signs in `person` without asking. */
export class TestProvider {
  /** With nobody, the sign-in is cancelled. */
  person: Person | undefined;
  private readonly http = createServer();

  async listen(): Promise<void> {
    await once(this.http.listen(0, "127.0.0.1"), "listening");
  }

  get issuer(): string {
    return `http://127.0.0.1:${String((this.http.address() as AddressInfo).port)}`;
  }

  get settings(): Record<string, string> {
    return {
      VANTAGE_OIDC_ISSUER: this.issuer,
      VANTAGE_OIDC_CLIENT_ID: CLIENT.client_id,
      VANTAGE_OIDC_CLIENT_SECRET: CLIENT.client_secret,
      VANTAGE_OIDC_LABEL: "Sign in with Meridian ID",
    };
  }

  /** Each side needs the other's address, so this comes once Vantage is listening too. */
  serve(vantageUrl: string, claimsIn: "ID token" | "userinfo"): void {
    const key = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });
    const provider = new Provider(this.issuer, {
      clients: [{ ...CLIENT, redirect_uris: [`${vantageUrl}/sso/callback`] }],
      jwks: { keys: [key] },
      cookies: { keys: ["a key for the tests"] },
      claims: { email: ["email", "email_verified"], profile: ["name"] },
      conformIdTokenClaims: claimsIn === "userinfo",
      features: { devInteractions: { enabled: false }, userinfo: { enabled: claimsIn === "userinfo" } },
      pkce: { required: () => true },
      ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
      findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ ...this.person, sub }) }),
    });
    const answer = provider.callback();
    this.http.on("request", (request, response) => {
      void (request.url?.startsWith("/interaction/")
        ? this.decide(provider).then((result) => provider.interactionFinished(request, response, result))
        : answer(request, response));
    });
  }

  private async decide(provider: Provider): Promise<Parameters<Provider["interactionFinished"]>[2]> {
    if (!this.person) return { error: "access_denied" };
    const grant = new provider.Grant({ accountId: this.person.sub, clientId: CLIENT.client_id });
    grant.addOIDCScope("openid email profile");
    return { login: { accountId: this.person.sub }, consent: { grantId: await grant.save() } };
  }

  async stop(): Promise<void> {
    this.http.closeAllConnections();
    await once(this.http.close(), "close");
  }
}
