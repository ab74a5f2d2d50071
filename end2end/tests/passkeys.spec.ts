import type { Page } from "@playwright/test";

import { expect, test } from "../support/fixtures";
import { button, confirm, field, follow, link, open, openDialog, roleLabel, row, title } from "../support/page";
import { submitSignIn } from "../support/steps";

// A browser ties a passkey to a host name, never to an IP address.
test.use({
  baseURL: async ({ server }, use) => {
    await use(server.url.replace("127.0.0.1", "localhost"));
  },
});

async function plugInDevice(page: Page): Promise<void> {
  const chromium = await page.context().newCDPSession(page);
  await chromium.send("WebAuthn.enable");
  await chromium.send("WebAuthn.addVirtualAuthenticator", {
    options: {
      protocol: "ctap2",
      transport: "internal",
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
}

/** Returns a recovery code. */
async function addPasskey(page: Page): Promise<string> {
  await plugInDevice(page);
  await open(page, "/profile/security");
  const dialog = await openDialog(button(page, "Add a passkey"));
  await field(dialog, "Current password").fill("vantage-demo-password");
  await follow(button(dialog, "Continue"));
  await field(page, "Name").fill("Work laptop");
  await follow(button(page, "Create the passkey"));
  const code = await page.locator(".recovery-codes code").first().innerText();
  await follow(link(page, "Done"));
  return code;
}

async function signOut(page: Page): Promise<void> {
  await page.context().clearCookies();
  await open(page, "/sign-in");
}

test("a passkey signs in alone or after the password, and not once it is removed", async ({ signIn, problems }) => {
  const page = await signIn("adi");
  const recoveryCode = await addPasskey(page);

  await signOut(page);
  await follow(button(page, "Use a passkey"));
  await expect(roleLabel(page)).toContainText("(manager)");

  await signOut(page);
  await submitSignIn(page, "adi");
  await expect(title(page)).toHaveText("One more step");
  await follow(button(page, "Use a passkey"));
  await expect(roleLabel(page)).toContainText("(manager)");

  await signOut(page);
  await submitSignIn(page, "adi");
  await field(page, "Code").fill(recoveryCode);
  await follow(button(page, "Sign in"));
  await open(page, "/profile/security");
  await confirm(button(row(page, "Work laptop"), "Remove"), "Yes, remove");

  problems.expectStatus(422);
  await signOut(page);
  await follow(button(page, "Use a passkey"), 422);
  await expect(page.getByRole("alert").first()).toContainText("That passkey was not accepted.");
});

test("after a change of password, a passkey is the proof that a new token takes", async ({ signIn, problems }) => {
  const page = await signIn("adi");
  await addPasskey(page);
  // It renews the session, which then has no recent proof.
  const form = { current_password: "vantage-demo-password", new_password: "walrus lantern quietly" };
  await expect(await page.request.post("/api/profile/password", { form })).toBeOK();

  problems.expectStatus(403);
  await open(page, "/profile/tokens");
  await field(page, "Name").fill("Payroll sync");
  await follow(button(page, "Create token"), 403);
  await follow(button(page, "Use a passkey"));
  await expect(page.locator(".secret code")).toContainText("vnt_");
  await follow(link(page, "Done"));
  await expect(row(page, "Payroll sync")).toBeVisible();
});
