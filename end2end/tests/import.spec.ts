import { readFileSync } from "node:fs";
import { join } from "node:path";

import { expect, test } from "../support/fixtures";
import { button, confirm, download, field, follow, link, main, notice, open, openDialog, row } from "../support/page";
import { chooseFile, confirmImport, importButton, importFile, uploadFile } from "../support/steps";

const TOGGL_HEADER = "User,Email,Client,Project,Description,Billable,Start date,Start time,End date,End time,Duration";

const overlap = (name: string) => ({
  name: `${name}.csv`,
  content: readFileSync(join(import.meta.dirname, `../../tests/fixtures/overlaps/${name}.csv`)),
});
const IMPORTED_HOURS = "select sum(seconds) / 3600::float, count(distinct member_id) from entries where source_key is not null";

test("an upload shows its progress, and a refusal leaves the file chosen", async ({ signIn, problems }) => {
  problems.expectStatus(422);
  const adi = await signIn("adi");
  await open(adi, "/import");
  await adi.route("/api/imports/upload", async (route) => {
    await expect(adi.getByRole("progressbar", { name: "Upload" })).toBeVisible();
    await expect(notice(adi)).toHaveText(/Uploading|Reading the file/);
    await route.continue();
  });
  await chooseFile(adi, "clockify-summary.csv");
  await button(adi, "Upload and preview").click();
  await expect(adi.getByRole("alert")).toContainText("This is a summary report");
  await expect(adi.getByRole("progressbar")).toBeHidden();
  await expect(field(adi, "Time export")).toHaveValue(/clockify-summary\.csv$/);
});

test("an unknown table's columns are asked for once", async ({ signIn }) => {
  const adi = await signIn("adi");
  const sheet = (day: string) => ({ name: "site.csv", content: `Who;Day;Hours;Ref\nNoor Aziz;${day};1,5;Annex\n` });
  await uploadFile(adi, sheet("2020-05-04"));
  await expect(main(adi)).toContainText("What is in each column?");
  await field(adi, "Ref").selectOption({ label: "Project" });
  await follow(button(adi, "Read the file"));
  await expect(row(adi, "4 May 2020")).toContainText(/Noor Aziz.*Annex.*1:30:00/);
  await confirmImport(adi);

  await uploadFile(adi, sheet("2020-05-05"));
  await expect(row(adi, "5 May 2020")).toContainText(/Noor Aziz.*Annex.*1:30:00/);
});

test("dates that can be read in two ways are asked about", async ({ signIn }) => {
  const adi = await signIn("adi");
  await uploadFile(adi, "clockify-either-order.csv");
  await expect(adi.getByRole("button", { name: "2 March 2026" })).toBeVisible();
  await expect(importButton(adi)).toHaveCount(0);
  await follow(adi.getByRole("button", { name: "3 February 2026" }));
  await confirmImport(adi);
  await follow(link(adi, "See the entries"));
  await expect(row(adi, "3 Feb 2026")).toContainText("José Peña");
});

test("a bad row stops the import until it is left out, and can be downloaded", async ({ signIn, server, problems }) => {
  problems.expectStatus(422);
  const adi = await signIn("adi");
  await uploadFile(adi, "basic-impossible-date.csv");
  await expect(row(adi, "Line 4")).toContainText("2026-02-30");
  await follow(importButton(adi), 422);
  await expect(adi.getByRole("alert")).toContainText("1 row can't be read");
  expect(await server.sql("select id from team_members where email = 'zoe@example.com'")).toEqual([]);

  await field(adi, "Leave out the rows that can't be read").check();
  await confirmImport(adi);
  await expect(main(adi)).toContainText("5 entries (13.83 hours)");
  await adi.getByText("Rows left out ▾").click();
  const [header, ...rows] = await download(link(adi, "CSV"));
  expect(header).toContain("Line,Problem,User,Email");
  expect(rows).toEqual([expect.stringMatching(/^4,.*Zoë Müller.*2026-02-30,15:55:00/)]);
});

test("an edited copy needs a decision, and can replace its entry", async ({ signIn, server, problems }) => {
  problems.expectStatus(422);
  const adi = await signIn("adi");
  const until = (hour: number) => ({
    name: "toggl.csv",
    content: `${TOGGL_HEADER}
Noor Aziz,noor@example.com,Nord,Annex,Measuring,No,2020-05-04,10:00:00,2020-05-04,${String(hour)}:00:00,${String(hour - 10)}:00:00`,
  });
  await importFile(adi, until(11));
  await uploadFile(adi, until(12));
  await expect(row(adi, "Line 2")).toContainText(/2:00:00.*1:00:00/);
  await follow(importButton(adi), 422);
  await expect(adi.getByRole("alert")).toContainText("Choose what to do with this row.");

  await field(adi, "Line 2").selectOption({ label: "Replace the entry" });
  await confirmImport(adi);
  expect(await server.sql("select seconds from entries where date = '2020-05-04'")).toEqual([["7200"]]);
});

test("the same file again has nothing to import, and is discarded", async ({ signIn }) => {
  const adi = await signIn("adi");
  await importFile(adi, "basic-toggl.csv");
  await uploadFile(adi, "basic-toggl.csv");
  await expect(main(adi)).toContainText("Every row that can be read is already in Vantage");
  await expect(importButton(adi)).toHaveCount(0);
  await follow(button(adi, "Discard"));
  await expect(link(adi, "basic-toggl.csv")).toHaveCount(1);
});

test("deleting a batch takes its entries and leaves the roster", async ({ signIn }) => {
  const adi = await signIn("adi");
  await importFile(adi, "basic-toggl.csv");
  await follow(link(adi, "Import another file"));
  await confirm(button(row(adi, "basic-toggl.csv"), "Delete"), "Delete batch");
  await expect(link(adi, "basic-toggl.csv")).toHaveCount(0);

  await open(adi, "/team");
  await follow(link(adi, "Zoë Müller"));
  await follow(link(adi, "Their entries"));
  await expect(main(adi)).toContainText("No entries here");
});

test("a refused confirmation keeps every choice, and one answer can hold for all", async ({ signIn, server, problems }) => {
  problems.expectStatus(422);
  const adi = await signIn("adi");
  const until = (hour: number) => {
    const day = (date: string) =>
      `Noor Aziz,noor@example.com,Nord,Annex,Measuring,No,${date},10:00:00,${date},${String(hour)}:00:00,${String(hour - 10)}:00:00`;
    return { name: "toggl.csv", content: [TOGGL_HEADER, ...["2020-05-04", "2020-05-05", "2020-05-06"].map(day)].join("\n") };
  };
  await importFile(adi, until(11));
  await uploadFile(adi, until(12));
  await field(adi, "Line 2").selectOption({ label: "Skip this row" });
  await field(adi, "Noor Aziz").selectOption({ label: "Mei Tanaka · member@example.com" });
  // The page races the rollback of the post that it answers.
  for (let attempt = 0; attempt < 6; attempt++) {
    await follow(importButton(adi), 422);
    await expect(row(adi, "Line 3")).toContainText("Choose what to do with this row.");
    await expect(field(adi, "Line 2")).toHaveValue("skip");
    await expect(field(adi, "Noor Aziz").locator(":checked")).toContainText("Mei Tanaka");
  }
  await field(adi, "The same for all").selectOption("replace");
  await confirmImport(adi);
  expect(await server.sql(IMPORTED_HOURS)).toEqual([["5", "1"]]);
});

test("a namesake with a new address is asked about", async ({ signIn, server, problems }) => {
  problems.expectStatus(422);
  const adi = await signIn("adi");
  await importFile(adi, overlap("new-address-1"));
  await uploadFile(adi, overlap("new-address-2"));
  await follow(importButton(adi), 422);
  await expect(adi.getByRole("alert")).toContainText("Is this the Dee Lane who is on the roster?");
  await field(adi, "Dee Lane").selectOption({ label: "Dee Lane · dee@old.example" });
  await confirmImport(adi);
  expect(await server.sql(IMPORTED_HOURS)).toEqual([["3", "1"]]);
});

test("deleting a batch leaves the hours that another file has too", async ({ signIn, server }) => {
  const adi = await signIn("adi");
  await importFile(adi, overlap("shared-rows-1"));
  await uploadFile(adi, overlap("shared-rows-2"));
  await field(adi, "Line 4").selectOption({ label: "Replace the entry" });
  await confirmImport(adi);
  await open(adi, "/import");
  const dialog = await openDialog(button(row(adi, "shared-rows-1.csv"), "Delete"));
  await expect(dialog).toContainText("1 entry (1.00 hours) will be gone for good");
  await follow(button(dialog, "Delete batch"));
  expect(await server.sql(IMPORTED_HOURS)).toEqual([["9", "1"]]);
});
