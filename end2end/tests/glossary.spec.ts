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
  notice,
  openDialog,
  row,
} from "../support/page";

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with scripts" : "without scripts", () => {
    test.use({ javaScriptEnabled });

    test("a regulator tries a term, saves it, and brings it back from an export", async ({ signIn, problems }) => {
      problems.expectStatus(422);
      const page = await signIn("regulator");
      await follow(link(nav(page), "Glossary"));
      await page.getByText("Try a term").click();
      await fill(page, { Term: "(free", "Sample text": "FREE beer, free will and freedom." });
      await field(page, "Kind").first().selectOption("regex");
      await follow(button(page, "Try it"), 422);
      await expect(field(page, "Term")).toHaveAccessibleDescription(/unclosed group/);
      await fill(page, { Term: "\\bfree\\b" });
      await follow(button(page, "Try it"));
      await expect(page.locator("mark")).toHaveText(["FREE", "free"]);

      await fill(page, { Category: "Claims", "Exceptions, one a line": "free will" });
      await follow(button(page, "Try it"));
      await expect(page.locator("mark")).toHaveText(["FREE"]);
      await follow(button(page, "Add term"));
      await follow(button(row(page, "\\bfree\\b"), "Switch off"));

      await page.getByText("Export ▾").click();
      const buffer = await downloadBytes(link(page, "CSV"));
      await follow(link(page, "\\bfree\\b"));
      await confirm(button(page, "Delete"), "Delete term");
      await expect(main(page)).not.toContainText("\\bfree\\b");

      const dialog = await openDialog(button(page, "Import"));
      await field(dialog, "File").setInputFiles({ name: "terms.csv", mimeType: "text/csv", buffer });
      await follow(button(dialog, "Import terms"));
      await expect(notice(page)).toContainText("1 added, 0 updated");
      await expect(button(row(page, "\\bfree\\b"), "Switch on")).toBeVisible();
    });
  });
}

test("a regulator merges the twins that an earlier release stored", async ({ signIn, server }) => {
  await server.sql(`insert into glossary_terms (org_id, kind, text, category, severity, note, exceptions)
    select org_id, kind, 'casinó', 'gambling', 'critical', 'Spanish spots too.', '{Casinó Nights}'
    from glossary_terms where text = 'casino'`);
  const page = await signIn("regulator");
  await follow(link(nav(page), "Glossary"));
  await follow(link(page, "Merge twins"));
  await confirm(button(page, "Merge"), "Merge terms");
  await expect(main(page)).toContainText("No twins");
  await follow(link(nav(page), "Glossary"));
  await expect(row(page, "casino")).toContainText("Spanish spots too.");
  await expect(row(page, "casino")).toContainText("2 exceptions");
});
