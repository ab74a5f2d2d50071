import { expect, test } from "../support/fixtures";
import { button, confirm, field, fill, follow, link, open, openDialog, row } from "../support/page";
import { addEntry } from "../support/steps";

test("a team is created, renamed, archived and restored", async ({ signIn }) => {
  const adi = await signIn("adi");
  await open(adi, "/team");
  await fill(await openDialog(button(adi, "New team")), { "Team name": "Night shift" });
  await follow(button(adi, "Create team"));
  await expect(adi.getByRole("heading", { name: "Night shift" })).toBeVisible();

  await fill(await openDialog(button(adi, "Edit team")), { "Team name": "Late shift" });
  await follow(button(adi, "Save"));
  const team = adi.getByRole("link", { name: "Late shift" });
  await confirm(button(adi, "Archive"), "Archive team");
  await expect(team).toContainText("archived");
  await follow(button(adi, "Restore team"));
  await expect(team).toContainText("0 people");
});

test("a refused dialog opens again with what was typed", async ({ signIn, problems }) => {
  problems.expectStatus(422);
  const adi = await signIn("adi");
  await open(adi, "/team");
  const dialog = await openDialog(button(adi, "Add person"));
  await fill(dialog, { Name: "Noor Aziz", "E-mail": "noor" });
  await follow(button(dialog, "Add"), 422);
  await expect(dialog.getByRole("alert")).toBeVisible();
  await expect(field(dialog, "Name")).toHaveValue("Noor Aziz");
  await expect(field(dialog, "E-mail")).toBeFocused();

  await fill(dialog, { "E-mail": "noor@example.com" });
  await follow(button(dialog, "Add"));
  await expect(row(adi, "Noor Aziz")).toContainText("noor@example.com");
});

test("a person is renamed, moved and archived, and their hours stay", async ({ signIn }) => {
  const owner = await signIn("owner");
  await addEntry(owner, "Measuring");
  const hours = owner.url();
  await open(owner, "/team");
  await follow(owner.getByRole("link", { name: "Studio" }));
  await follow(link(owner, "Mei Tanaka"));
  await fill(owner, { Name: "Mei Sato" });
  await field(owner, "Team").selectOption({ label: "Field (Marta Kowalska)" });
  await follow(button(owner, "Save"));
  await expect(owner.getByRole("heading", { name: "Field", exact: true })).toBeVisible();

  await follow(link(owner, "Mei Sato"));
  await confirm(button(owner, "Archive"), "Archive person");
  await expect(row(owner, "Mei Sato")).toContainText("Archived");
  await open(owner, hours);
  await expect(row(owner, "Measuring")).toContainText(/Mei Sato\s*Studio/);
});
