import { expect, test } from "../support/fixtures";
import { button, download, field, fill, follow, link, main, notice, open, row } from "../support/page";

test("a picture shows in the top bar and in a manager's directory", async ({ signIn }) => {
  const mei = await signIn("member");
  await open(mei, "/profile");
  await field(mei, "Picture").setInputFiles({ name: "me.png", mimeType: "image/png", buffer: await mei.screenshot() });
  await follow(button(mei, "Save picture"));
  await expect(mei.getByRole("banner").locator("img")).toHaveJSProperty("naturalWidth", 192);

  const adi = await signIn("adi");
  await open(adi, "/people");
  await expect(row(adi, "Mei Tanaka").locator("img")).toHaveJSProperty("naturalWidth", 192);
  await follow(button(mei, "Remove picture"));
  await expect(mei.getByRole("banner").locator("img")).toHaveCount(0);
});

test("another browser is signed out from the profile", async ({ signIn }) => {
  const [here, there] = [await signIn("adi"), await signIn("adi")];
  await open(here, "/profile");
  await expect(row(here, "This one")).toContainText("Chrome");
  await follow(button(here, "Sign out there"));
  await open(there, "/entries");
  await expect(there).toHaveURL(/\/sign-in/);
});

test.describe("with scripts off", () => {
  test.use({ javaScriptEnabled: false });

  test("an organization is created, set up, audited and left", async ({ signIn }) => {
    const rian = await signIn("rian");
    await rian.getByTitle("Switch organization").click();
    await follow(link(rian, "New organization"));
    await fill(rian, { Name: "Third Firm" });
    await follow(button(rian, "Create organization"));
    await fill(rian, { Currency: "JPY" });
    await field(rian, "Time zone").selectOption("Asia/Tokyo");
    await follow(button(rian, "Save settings"));

    await follow(link(rian, "Audit log"));
    await follow(link(row(rian, "Changed organization"), "Third Firm"));
    await expect(main(rian)).toContainText("USD → JPY");
    await rian.getByText("Export ▾").click();
    expect(await download(link(rian, "CSV"))).toHaveLength(3);

    await rian.getByTitle("Switch organization").click();
    await follow(button(rian, "Meridian Works"));
    await expect(notice(rian)).toHaveText("You are now working in Meridian Works.");
  });
});

test("the pages fit a narrow screen", async ({ signIn }) => {
  const rian = await signIn("rian");
  await rian.setViewportSize({ width: 360, height: 740 });
  for (const path of ["/people", "/profile", "/settings", "/audit"]) {
    await open(rian, path);
    expect(await rian.evaluate(() => document.documentElement.scrollWidth), path).toBe(360);
  }
});
