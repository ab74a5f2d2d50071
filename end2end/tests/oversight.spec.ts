import { expect, test } from "../support/fixtures";
import { button, field, follow, link, main, notice, open, switcher, title, viewBanner } from "../support/page";

test("a person asks for help on a page, sees the view going on, and ends it", async ({ signIn }) => {
  const owner = await signIn("owner");
  await open(owner, "/settings/oversight");
  await field(owner, "A super admin may view as someone").selectOption("consent");
  await follow(button(owner, "Save view policy"));

  const mei = await signIn("member");
  await open(mei, "/leave");
  await follow(link(mei, "Get help"));
  await field(mei, "What is wrong").fill("My balance looks low");
  await follow(button(mei, "Allow the view"));

  const rian = await signIn("rian");
  await switcher(rian).click();
  await follow(rian.getByRole("banner").getByRole("button", { name: "member@example.com" }));
  await expect(rian).toHaveURL("/leave");
  await expect(viewBanner(rian)).toContainText("look only");

  await open(mei, "/profile");
  await expect(main(mei)).toContainText("My balance looks low");
  await follow(button(mei, "End it"));
  await open(rian, "/");
  await expect(viewBanner(rian)).toHaveCount(0);
});

test("a closed door leads to a request, which is approved for a shorter time", async ({ signIn, problems }) => {
  problems.expectStatus(403);
  const mei = await signIn("member");
  await open(mei, "/glossary", 403);
  await follow(link(mei, "Ask for access"));
  await field(mei, "Why you need it").fill("To add the new terms");
  await follow(button(mei, "Send request"));

  const admin = await signIn("admin");
  await open(admin, "/inbox");
  await follow(main(admin).getByRole("button", { name: "To add the new terms" }));
  await field(admin, "For").selectOption("1 hour");
  await follow(button(admin, "See what they would gain"), 202);
  await follow(button(admin, "Approve"));
  await expect(notice(admin)).toHaveText("Approved for 1 hour.");
  await open(mei, "/glossary");
  await expect(title(mei)).toHaveText("Glossary");
});
