import { expect, test } from "../support/fixtures";
import { button, confirm, field, fill, follow, link, main, notice, open, row } from "../support/page";

test("a week is typed like a spreadsheet, survives a reload, and is approved and transferred", async ({ signIn }) => {
  const mei = await signIn("member");
  await open(mei, "/timesheet?week=2021-03-01");
  await field(mei, "New line 1").selectOption({ label: "Library annex · Tidewater Council" });
  await field(mei, "New line 1, Mon 1 Mar").fill("1,5");
  await mei.keyboard.press("ArrowRight");
  await mei.keyboard.type("45m");
  await mei.keyboard.press("ArrowDown");
  await mei.keyboard.type("2");
  await expect(mei.locator("[data-total=week]")).toHaveText("4:15");
  await open(mei, "/timesheet?week=2021-03-01");
  await expect(field(mei, "New line 1, Tue 2 Mar")).toHaveValue("45m");
  await follow(button(mei, "Submit week"));
  await expect(notice(mei)).toContainText("with 4:15 hours");

  const adi = await signIn("adi");
  await open(adi, "/timesheet/approvals");
  await row(adi, "1 Mar 2021").getByRole("checkbox").check();
  await follow(button(adi, "Approve selected"));

  const owner = await signIn("owner");
  await open(owner, "/transfer?from=2021-03-01&to=2021-03-31");
  await confirm(button(owner, "Mark as transferred"), "Transfer and lock");
  await expect(notice(owner)).toHaveText("3 entries (4.25 hours) marked as transferred.");
  await open(mei, "/timesheet?week=2021-03-01");
  await expect(main(mei)).toContainText("Approved by Adi Santoso, and transferred to billing.");
});

test("on a phone, a timer becomes a log and leave shows its cost before it is sent", async ({ signIn }) => {
  const marta = await signIn("manager");
  await marta.setViewportSize({ width: 360, height: 740 });
  await follow(button(marta, "Start timer"));
  await open(marta, "/timesheet/day");
  const clock = marta.locator("[data-seconds]");
  await expect(clock).not.toHaveText((await clock.textContent()) ?? "");
  await marta.locator("#describe-description").fill("Site call");
  await follow(button(marta, "Stop and log"));
  await expect(row(marta, "Site call")).toBeVisible();
  await expect(button(marta, "Start timer")).toBeVisible();

  await open(marta, "/leave");
  await fill(marta, { From: "2021-03-05", To: "2021-03-08" });
  await expect(main(marta)).toContainText("This takes 2 days of 2021, which leaves 23 days.");
  await follow(button(marta, "Send request"));
  const admin = await signIn("admin");
  await follow(link(admin, "Marta Kowalska: Vacation"));
  await follow(button(admin, "Approve"));
  await open(marta, "/timesheet?week=2021-03-01");
  await expect(main(marta)).toContainText("0:00 of 32:00 due");
});
