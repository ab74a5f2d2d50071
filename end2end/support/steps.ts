// What several tests do on the way to what they check.

import { join } from "node:path";

import { type Locator, type Page, expect } from "@playwright/test";

import { type Account, NAMES, PASSWORD, email } from "./accounts";
import { button, field, fill, follow, link, open, switcher, viewBanner } from "./page";

export async function submitSignIn(page: Page, account: Account): Promise<void> {
  await fill(page, { "E-mail": email(account), Password: PASSWORD });
  await follow(button(page, "Sign in"));
}

export async function viewAs(
  page: Page,
  account: Account,
  { reason = "", lookOnly = false }: { reason?: string; lookOnly?: boolean } = {},
): Promise<void> {
  await switcher(page).click();
  await field(page, "Reason").fill(reason);
  await field(page, "Look only").setChecked(lookOnly);
  await follow(page.getByRole("button", { name: NAMES[account] }));
  await expect(viewBanner(page)).toContainText(NAMES[account]);
}

export async function exitView(page: Page): Promise<void> {
  await follow(button(page, "Exit view"));
}

/** A name in `tests/fixtures/imports`, or a file's name and content. */
type TimeExport = string | { name: string; content: string | Buffer };

export async function chooseFile(page: Page, file: TimeExport): Promise<void> {
  await field(page, "Time export").setInputFiles(
    typeof file === "string"
      ? join(import.meta.dirname, "../../tests/fixtures/imports", file)
      : { name: file.name, mimeType: "application/octet-stream", buffer: Buffer.from(file.content) },
  );
}

/** Uploads into the person's first team, and ends on the preview or the question before it. */
export async function uploadFile(page: Page, file: TimeExport): Promise<void> {
  await open(page, "/import");
  await chooseFile(page, file);
  await follow(button(page, "Upload and preview"));
}

export const importButton = (page: Page): Locator => page.getByRole("button", { name: /^Import( \d+ entr\w+)?$/ });

/** Ends on the result. A slow machine shows the progress first. */
export async function confirmImport(page: Page): Promise<void> {
  await follow(importButton(page));
  await expect(link(page, "Import another file")).toBeVisible();
}

/** Uploads a file and imports it as previewed. */
export async function importFile(page: Page, file: TimeExport): Promise<void> {
  await uploadFile(page, file);
  await confirmImport(page);
}

/** Adds an hour for someone on Adi's team, and ends on the list. */
export async function addEntry(page: Page, description: string): Promise<void> {
  await open(page, "/entries/new");
  await field(page, "Person").selectOption({ label: "Mei Tanaka · Studio" });
  await fill(page, { Date: "2020-05-04", Duration: "1:00", Description: description });
  await follow(button(page, "Add entry"));
}

/** Adds an entry, and ends on its page. */
export async function openNewEntry(page: Page, description: string): Promise<void> {
  await addEntry(page, description);
  await follow(link(page, description));
}

export async function addComment(page: Page, text: string, status = 200): Promise<void> {
  await field(page, "Comment").fill(text);
  await follow(button(page, "Add comment"), status);
}
