import { expect, test } from "../support/fixtures";
import { button, downloadBytes, field, fill, follow, link, main, nav, open, openDialog, title } from "../support/page";

const FILLER = "The tide comes in.\n".repeat(120);

test("a script goes from upload to report, through an admin and a regulator", async ({ signIn, problems }) => {
  const admin = await signIn("admin");
  await open(admin, "/scripts");
  await follow(link(admin, "Upload a script"));
  await field(admin, "Assignee").selectOption({ label: "Reem Al-Sayed" });
  const text = `A whisky, please.\n${FILLER}لا أحب القِمَار\nTo the CASINO!`;
  await field(admin, "Script").setInputFiles({ name: "Harbour.fountain", mimeType: "text/plain", buffer: Buffer.from(text) });
  await follow(button(admin, "Upload"));
  await expect(title(admin)).toHaveText("Harbour");
  await follow(button(admin, "Analyze"));
  await expect(admin.locator("mark")).toHaveText(["whisky", "القِمَار", "CASINO"]);
  await expect(admin.locator("p:has(mark)").nth(1)).toHaveCSS("direction", "rtl");

  await follow(link(admin, "Override: whisky, line 1"));
  await fill(await openDialog(button(admin, "Dismiss")), { Reason: "An adult programme." });
  await follow(button(admin, "Dismiss finding"));

  const reem = await signIn("regulator");
  await expect(nav(reem).getByRole("link", { name: /Settings|Audit/ })).toHaveCount(0);
  await follow(link(reem, "Tasks"));
  await follow(link(reem, "Review a script: Harbour"));
  await follow(link(reem, "Harbour"));
  await expect(reem.locator("mark").last()).not.toBeInViewport();
  await link(reem, "CASINO").click();
  await expect(reem.locator("mark").last()).toBeInViewport();
  await fill(await openDialog(button(reem, "Reject")), { Reason: "It promotes gambling." });
  await follow(button(reem, "Reject script"));
  await expect(reem.getByRole("region", { name: "Decision" })).toContainText("already been rejected");

  await open(admin, reem.url());
  await follow(button(admin, "Generate report"));
  await follow(link(reem, "Reports"));
  await follow(link(reem, "Harbour"));
  await expect(main(reem)).toContainText("It promotes gambling.");
  await expect(main(reem)).toContainText("An adult programme.");
  expect((await downloadBytes(link(reem, "Download xlsx"))).subarray(0, 2).toString()).toBe("PK");
  await reem.emulateMedia({ media: "print" });
  await expect(nav(reem)).toBeHidden();

  problems.expectStatus(403);
  await open(reem, "/audit", 403);
  await expect(title(reem)).toHaveText("No access");
});
