import { expect, test } from "../support/fixtures";
import { button, confirm, field, follow, link, main, notice, open, row, swap } from "../support/page";

test("transferred hours are written off or drafted, and the month is locked", async ({ signIn }) => {
  const finance = await signIn("finance");
  await open(finance, "/billing");
  await follow(link(finance, "Tidewater Council"));
  await main(finance).getByRole("checkbox", { name: /^Select \d/ }).first().check();
  await button(finance, "Written off").click();
  await swap(button(finance, "Mark hours"));
  await expect(notice(finance)).toContainText("in 1 entry");

  await open(finance, "/billing");
  await field(finance, "One line for each").selectOption("person");
  await follow(row(finance, "Tidewater Council").getByRole("button"));
  await expect(main(finance)).toContainText("Its PDF ends with a timesheet");
  await expect(row(finance, "Adi Santoso")).toContainText("151.35");
  await open(finance, "/billing");
  await expect(main(finance)).not.toContainText("Tidewater Council");

  const owner = await signIn("owner");
  await open(owner, "/month-end?month=2021-03");
  await confirm(button(owner, "Lock month"), "Yes, lock it");
  const mei = await signIn("member");
  await open(mei, "/timesheet?week=2021-03-01");
  await expect(main(mei)).toContainText("March 2021 is locked");
  await expect(button(mei, "Submit week")).toHaveCount(0);
});
