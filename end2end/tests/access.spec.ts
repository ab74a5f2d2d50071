import { expect, test } from "../support/fixtures";
import { button, field, fill, follow, link, main, nav, open, openDialog, row } from "../support/page";

test("a role change is previewed, and shows in the nav on the next click", async ({ signIn }) => {
  const [admin, member] = [await signIn("admin"), await signIn("member")];
  await open(member, "/");
  await expect(link(nav(member), "Import")).toHaveCount(0);

  await open(admin, "/settings/users");
  await follow(link(admin, "Mei Tanaka"));
  await admin.getByRole("checkbox", { name: "manager" }).check();
  await follow(button(admin, "Preview change"), 202);
  await expect(admin.getByRole("region", { name: "What would change" })).toContainText("Gains Import time exports");
  await follow(link(nav(member), "Entries"));
  await expect(link(nav(member), "Import")).toHaveCount(0);

  await follow(button(admin, "Save roles"));
  await follow(link(nav(member), "Entries"));
  await expect(link(nav(member), "Import")).toBeVisible();
});

test("a deactivation hands over what the person owns, and signs them out", async ({ signIn }) => {
  const [admin, adi] = [await signIn("admin"), await signIn("adi")];
  await open(adi, "/");
  await open(admin, "/settings/users?q=adi");
  await follow(link(admin, "Adi Santoso"));
  const dialog = await openDialog(button(admin, "Deactivate"));
  await expect(dialog).toContainText("2 direct reports, 1 team");
  const successor = field(dialog, "Who gets the team");
  await expect(successor).not.toContainText("Victor Lindqvist");
  await successor.selectOption({ label: "Marta Kowalska" });
  await follow(button(dialog, "Deactivate now"));

  await open(adi, "/entries");
  await expect(button(adi, "Sign in")).toBeVisible();
  await open(admin, "/team");
  await expect(admin.getByRole("link", { name: "Studio" })).toContainText("Marta Kowalska");
});

test("a role is copied and edited, and who can leads to why", async ({ signIn }) => {
  const owner = await signIn("owner");
  await open(owner, "/settings/access");
  const dialog = await openDialog(button(owner, "New role"));
  await fill(dialog, { "Role name": "Billing" });
  await field(dialog, "Start from").selectOption({ label: "viewer" });
  await follow(button(dialog, "Create role"));
  await field(owner, "See time entries").selectOption("all");
  await follow(button(owner, "Preview change"), 202);
  await follow(button(owner, "Save role"));
  await expect(field(owner, "See time entries")).toHaveValue("all");

  await open(owner, "/settings/access");
  await follow(link(owner, "Import time exports"));
  await follow(link(row(owner, "Adi Santoso"), "Why?"));
  await expect(main(owner)).toContainText("Allowed: Adi Santoso may import time exports (own)");
});
