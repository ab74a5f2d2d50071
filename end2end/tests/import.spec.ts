import { expect, test } from "../support/fixtures";
import { button, confirm, download, field, follow, link, main, notice, open, row } from "../support/page";
import { chooseFile, confirmImport, importButton, importFile, uploadFile } from "../support/steps";

const TOGGL_HEADER = "User,Email,Client,Project,Description,Billable,Start date,Start time,End date,End time,Duration";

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
