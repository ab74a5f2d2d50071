import type { Page } from "@playwright/test";

import { expect, test } from "../support/fixtures";
import {
  button,
  confirm,
  downloadBytes,
  field,
  fill,
  follow,
  link,
  main,
  nav,
  open,
  openDialog,
  row,
  title,
} from "../support/page";

const JOB = "Quay wall inspection";

const card = (page: Page, name: string) =>
  page.locator("section").filter({ has: page.getByRole("heading", { name, exact: true }) });
const total = (page: Page, key: string) => page.locator(`[data-total="${key}"]`);

async function pay(page: Page, amount: string, status = 200): Promise<void> {
  const dialog = await openDialog(button(page, "Record a payment"));
  await fill(dialog, { Amount: amount });
  await follow(button(dialog, "Record payment"), status);
}

test("a job goes from quote to payment through finance, manager and ops", async ({ signIn, problems }) => {
  problems.expectStatus(422);
  const finance = await signIn("finance");

  await test.step("finance quotes it", async () => {
    await open(finance, "/proforma-jo");
    await follow(link(finance, "New proforma"));
    await field(finance, "Customer").selectOption({ label: "Harbor & Sons" });
    await fill(finance, { "What the job is": JOB });
    await fill(card(finance, "Revenue"), { "Description 1": "Survey", "Quantity 1": "4", "Unit price 1": "1.234,50" });
    await fill(card(finance, "Estimated costs"), { "Description 1": "Divers", "Unit price 1": "2,469.00" });
    await expect(total(finance, "revenue")).toHaveText("EUR 4,938.00");
    await expect(total(finance, "margin")).toHaveText("50.0%");
    await follow(button(finance, "Submit for approval"));
    await expect(button(finance, "Approve")).toHaveCount(0);
  });

  await test.step("a manager approves it", async () => {
    const manager = await signIn("manager");
    await open(manager, finance.url());
    await confirm(button(manager, "Approve"), "Approve proforma");
  });

  await test.step("ops fill in the costs, and see no revenue", async () => {
    const ops = await signIn("ops");
    await open(ops, "/job-orders");
    await follow(link(ops, JOB));
    await fill(ops, { "Actual 1": "2600" });
    await follow(button(ops, "Save and complete job"), 422);
    await fill(ops, { "Justification 1": "A second dive" });
    await follow(button(ops, "Save and complete job"));
    await expect(main(ops)).toContainText("Completed");
    expect(await ops.content()).not.toMatch(/4,?938\.00|1,?234\.50/);
  });

  await test.step("finance invoices it", async () => {
    await follow(link(nav(finance), "Invoices"));
    await follow(link(finance, "New invoice"));
    await follow(button(row(finance, JOB), "Draft an invoice"));
    await field(finance, "Tax 1").selectOption({ label: "Reduced VAT at 9%" });
    await fill(finance, { "Quantity 1": "5" });
    await expect(total(finance, "subtotal")).toHaveText("EUR 6,172.50");
    await follow(button(finance, "Save draft"), 422);
    await expect(finance.getByRole("alert")).toContainText("only EUR 4,938.00 is left");
    await fill(finance, { "Quantity 1": "4" });
    await expect(total(finance, "tax")).toHaveText("EUR 444.42");
    await expect(total(finance, "total")).toHaveText("EUR 5,382.42");
    await follow(button(finance, "Save draft"));
    await confirm(button(finance, "Issue"), "Issue invoice");
    await expect(title(finance)).toHaveText(/^Invoice \d{4}-\d{4}$/);
    expect((await downloadBytes(link(finance, "Download PDF"))).toString("latin1")).toMatch(/^%PDF-/);
  });

  await test.step("only the invoice prints", async () => {
    await finance.emulateMedia({ media: "print" });
    await expect(finance.getByRole("article")).toContainText("EUR 5,382.42");
    for (const hidden of [nav(finance), finance.getByRole("banner"), title(finance), card(finance, "Payments")]) {
      await expect(hidden).toBeHidden();
    }
    await finance.emulateMedia({ media: "screen" });
  });

  await test.step("it is paid in two parts, and the job is closed", async () => {
    await pay(finance, "5000");
    await expect(card(finance, "Status")).toContainText("Partly paid");
    await pay(finance, "382.43", 422);
    await fill(finance, { Amount: "382,42" });
    await follow(button(finance, "Record payment"));
    await expect(card(finance, "Status")).toContainText("EUR 0.00");
    await follow(finance.getByRole("link", { name: /^JO-/ }));
    await expect(card(finance, "Invoices")).toContainText("Paid");
    await confirm(button(finance, "Close job"), "Close the job");
    await expect(card(finance, "Job order")).toContainText("Closed");
  });
});

test("a one-off invoice grows as its lines are typed, and is credited in part", async ({ signIn }) => {
  const finance = await signIn("finance");
  await open(finance, "/invoices/new");
  await field(card(finance, "An invoice with no job"), "Customer").selectOption({ label: "Tidewater Council" });
  await follow(button(finance, "Draft a one-off invoice"));
  for (let line = 1; line <= 15; line++) {
    await fill(finance, { [`Description ${line}`]: `Visit ${line}`, [`Unit price ${line}`]: "100" });
  }
  await fill(finance, { "Discount 15": "10%" });
  await field(finance, "Tax 14").selectOption({ label: "Exempt" });
  await expect(total(finance, "line_price_15")).toHaveText("90.00");
  await expect(total(finance, "total")).toHaveText("EUR 1,768.00");
  await follow(button(finance, "Save draft"));

  const dialog = await openDialog(button(finance, "Issue"));
  await expect(dialog).toContainText("EUR 1,768.00");
  await follow(button(dialog, "Issue invoice"));
  await expect(finance.getByRole("article")).toContainText("exempt from VAT.");

  await follow(link(finance, "Credit"));
  await fill(finance, { "Unit price 1": "0", Reason: "Only the first visit took place." });
  await expect(total(finance, "total")).toHaveText("EUR 1,648.00");
  await follow(button(finance, "Issue credit note"));
  await expect(title(finance)).toHaveText(/^Credit note CN-/);
  await follow(finance.getByRole("link", { name: /^Invoice \d/ }));
  await expect(finance.getByRole("article")).toContainText("Balance dueEUR 120.00");
});
