import { expect, test } from "../support/fixtures";
import { button, field, fill, follow, link, main, open, title, viewBanner } from "../support/page";

test("Ctrl-K finds a task by keyboard, and Escape gives the focus back", async ({ signIn }) => {
  const adi = await signIn("adi");
  const box = adi.getByRole("dialog", { name: "Search" });
  await link(adi, "Tasks").focus();
  await adi.keyboard.press("Control+k");
  await expect(link(box, "Entries")).toBeVisible();
  await adi.keyboard.type("steel");
  await expect(box).toContainText("Mezzanine steelwork");
  await expect(box).not.toContainText("Order steel");
  await adi.keyboard.press("Escape");
  await expect(link(adi, "Tasks")).toBeFocused();

  await adi.keyboard.press("Meta+k");
  await adi.keyboard.type("shelv");
  // At once, while the results are still those of an earlier letter.
  await adi.keyboard.press("Enter");
  await expect(title(adi)).toHaveText("Draw the archive shelving");
});

test("a super admin starts a view from the search box", async ({ signIn }) => {
  const rian = await signIn("rian");
  await link(rian, "Search").click();
  await rian.keyboard.type("view as marta");
  const marta = rian.getByRole("dialog").getByRole("button");
  await expect(marta).toHaveText([/Marta Kowalska/]);
  await expect(rian.locator("[aria-busy]")).toHaveCount(0);
  await rian.keyboard.press("ArrowDown");
  await expect(marta).toBeFocused();
  await rian.keyboard.press("Enter");
  await expect(viewBanner(rian)).toContainText("Marta Kowalska");
});

test.describe("with scripts off", () => {
  test.use({ javaScriptEnabled: false });

  test("the search box leads to a page of its own", async ({ signIn }) => {
    const finance = await signIn("finance");
    await follow(link(finance, "Search"));
    await field(finance, "Search for anything").fill("harbor");
    await follow(button(main(finance), "Search"));
    await follow(link(finance, "Harbor & Sons"));
    await expect(title(finance)).toHaveText("Harbor & Sons");
  });
});

test("markup in a title stays text in the results that come while typing", async ({ signIn }) => {
  const typed = 'Zebra </a><b>bold</b> &amp; <img alt="x">';
  const adi = await signIn("adi");
  await open(adi, "/tasks/new");
  await fill(adi, { Title: typed });
  await follow(button(adi, "Create task"));

  const box = adi.getByRole("dialog", { name: "Search" });
  await link(adi, "Search").click();
  await box.getByRole("searchbox").fill("zebra");
  await expect(box).toContainText(typed);
  await expect(box.locator("b, img")).toHaveCount(0);
});
