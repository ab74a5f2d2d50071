import { expect, test } from "../support/fixtures";
import { button, field, fill, follow, open, roleLabel } from "../support/page";
import { submitSignIn } from "../support/steps";

test("sign-in refuses a wrong password, then returns to the page that was asked for", async ({ page, problems }) => {
  problems.expectStatus(401);
  await open(page, "/entries?status=waiting");
  await fill(page, { "E-mail": "adi@example.com", Password: "not his password" });
  await follow(button(page, "Sign in"), 401);
  await expect(page.getByRole("alert")).toHaveText("The e-mail address or password is wrong.");
  await expect(field(page, "E-mail")).toHaveValue("adi@example.com");
  await expect(field(page, "Password")).toBeEmpty();

  await submitSignIn(page, "adi");
  await expect(page).toHaveURL("/entries?status=waiting");
});

test("a sample account signs in with one click", async ({ page }) => {
  await open(page, "/sign-in");
  await follow(page.getByRole("button", { name: "member@example.com" }));
  await expect(roleLabel(page)).toContainText("Mei Tanaka (member)");
});
