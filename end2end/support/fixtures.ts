import { type BrowserContext, type Page, test as base, expect } from "@playwright/test";

import type { Account } from "./accounts";
import { cluster, withNodes } from "./cluster";
import { markScriptless, open } from "./page";
import { Problems } from "./problems";
import { type Server, serveFrom, withDataDir, withServer } from "./server";
import { submitSignIn } from "./steps";

interface TestFixtures {
  /** The `VANTAGE_*` variables that the server starts with. */
  settings: Record<string, string>;
  /** This test's own server and database. */
  server: Server;
  problems: Problems;
  /** Opens a fresh browser context, signed in and on the dashboard. */
  signIn: (account: Account) => Promise<Page>;
}

interface WorkerFixtures {
  /** A stopped demo. Copying it is much quicker than making one for each test. */
  demoTemplate: string;
}

export const test = base.extend<TestFixtures, WorkerFixtures>({
  demoTemplate: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      await withDataDir(async (dataDir) => {
        // A cluster has a template of its own.
        if (!cluster) await (await serveFrom(dataDir)).stop();
        await use(dataDir);
      });
    },
    { scope: "worker", timeout: 120_000 },
  ],

  settings: [{}, { option: true }],

  server: async ({ demoTemplate, settings }, use, testInfo) => {
    const runTest = async (server: Server): Promise<void> => {
      await use(server);
      if (testInfo.status !== "passed") await testInfo.attach("server log", { body: server.log() });
    };
    await (cluster ? withNodes(cluster, settings, runTest) : withServer(demoTemplate, settings, runTest));
  },

  baseURL: async ({ server }, use) => {
    await use(server.url);
  },

  // eslint-disable-next-line no-empty-pattern -- As above.
  problems: async ({}, use) => {
    const problems = new Problems();
    await use(problems);
    expect(problems.unexpected(), "errors in the browser").toEqual([]);
  },

  context: async ({ context, problems, javaScriptEnabled }, use) => {
    problems.watch(context);
    if (!javaScriptEnabled) markScriptless(context);
    await use(context);
  },

  signIn: async ({ browser, baseURL, problems, javaScriptEnabled }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async (account) => {
      const context = await browser.newContext({ baseURL });
      contexts.push(context);
      problems.watch(context);
      if (!javaScriptEnabled) markScriptless(context);
      const page = await context.newPage();
      await open(page, "/sign-in");
      await submitSignIn(page, account);
      await expect(page).toHaveURL("/");
      return page;
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
});

export { expect };
