import { expect, test } from "../support/fixtures";
import { button, follow, link, main, nav, open, roleLabel, switcher, title, viewBanner } from "../support/page";
import { exitView, viewAs } from "../support/steps";

test("RBAC-001", async ({ signIn, server, problems }) => {
  problems.expectStatus(403);
  const adi = await signIn("adi");
  await expect(link(nav(adi), "Entries")).toBeVisible();
  await expect(link(adi, "Transfer")).toHaveCount(0);

  await open(adi, "/transfer", 403);
  await expect(title(adi)).toHaveText("No access");
  await expect(nav(adi)).toBeVisible();
  await expect(adi.getByRole("alert")).toHaveCount(0);
  expect((await adi.request.post("/api/transfers/mark", { form: {} })).status()).toBe(403);
  expect((await adi.request.get("/transfer/download")).status()).toBe(403);

  await server.sql(`insert into overrides (org_id, user_id, permission, scope)
    select org_id, user_id, 'transfers.view', 'all' from memberships where user_id = '${await server.userId("adi")}'`);

  await open(adi, "/");
  await follow(link(nav(adi), "Transfer"));
  await expect(title(adi)).toHaveText("Transfer");
  await expect(link(adi.locator("section", { hasText: "Person and project" }), "Download CSV")).toBeVisible();
  await expect(adi.getByText("Mark as transferred")).toHaveCount(0);
  expect((await adi.request.post("/api/transfers/mark", { form: {} })).status()).toBe(403);
});

test("RBAC-002", async ({ signIn }) => {
  const owner = await signIn("owner");
  await expect(roleLabel(owner)).toContainText("Olivia Brandt (owner)");
  await expect(switcher(owner)).toHaveCount(0);

  const rian = await signIn("rian");
  await expect(roleLabel(rian)).toContainText("Rian Wibowo (super admin)");
  await expect(switcher(rian)).toBeVisible();

  await viewAs(rian, "adi");
  await expect(roleLabel(rian)).toContainText("Adi Santoso (manager)");
  await expect(switcher(rian)).toHaveCount(0);
});

test("RBAC-003", async ({ signIn, server, problems }) => {
  problems.expectStatus(403);
  const rian = await signIn("rian");
  await open(rian, "/transfer");
  await expect(button(rian, "Mark as transferred")).toBeVisible();
  await expect(viewBanner(rian)).toHaveCount(0);
  // The page's own form, as a script would send it: without whom it was drawn for.
  const form = await rian.locator("form[action='/api/transfers/mark']").evaluate((element: HTMLFormElement) => {
    const data = new FormData(element);
    return Object.fromEntries(["from", "to", "_shown"].map((name) => [name, data.get(name) as string]));
  });

  await rian.context().addCookies([{ name: "view_as_user_id", value: await server.userId("adi"), url: server.url }]);
  await open(rian, "/");
  await expect(viewBanner(rian)).toContainText("Viewing as Adi Santoso");
  await expect(link(rian, "Transfer")).toHaveCount(0);
  await open(rian, "/transfer", 403);
  await expect(title(rian)).toHaveText("No access");
  await expect(viewBanner(rian)).toBeVisible();
  expect((await rian.request.post("/api/transfers/mark", { form })).status()).toBe(403);

  await exitView(rian);
  await expect(viewBanner(rian)).toHaveCount(0);
  expect((await rian.context().cookies()).map((cookie) => cookie.name)).not.toContain("view_as_user_id");
  await follow(link(nav(rian), "Transfer"));
  await expect(button(rian, "Mark as transferred")).toBeVisible();
  await expect(await rian.request.post("/api/transfers/mark", { form })).toBeOK();
  await open(rian, "/transfer");
  await expect(main(rian)).toContainText("Nothing is waiting");
});
