import { expect, test } from "../support/fixtures";
import { button, confirm, follow, link, main, open, row } from "../support/page";
import { importFile } from "../support/steps";

test("a file with a bad row is refused whole, and the line is named", async ({ signIn, problems }) => {
  problems.expectStatus(422);
  const adi = await signIn("adi");
  await importFile(adi, "basic-impossible-date.csv", 422);
  await expect(adi.getByRole("alert")).toContainText(/Line 4.*2026-02-30/);
  await expect(link(adi, "basic-impossible-date.csv")).toHaveCount(0);
  await open(adi, "/team");
  await expect(link(adi, "Zoë Müller")).toHaveCount(0);
});

test("deleting a batch takes its entries and leaves the roster", async ({ signIn }) => {
  const adi = await signIn("adi");
  await importFile(adi, "basic-toggl.csv");
  await confirm(button(row(adi, "basic-toggl.csv"), "Delete"), "Delete batch");
  await expect(link(adi, "basic-toggl.csv")).toHaveCount(0);

  await open(adi, "/team");
  await follow(link(adi, "Zoë Müller"));
  await follow(link(adi, "Their entries"));
  await expect(main(adi)).toContainText("No entries here");
});
