import { execFile, spawn } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";

import { type Account, email } from "./accounts";

const run = promisify(execFile);
const BINARY = resolve(process.env.VANTAGE_BIN || join(import.meta.dirname, "../../target/debug/vantage"));

/** Without the settings that could point a test at a real database. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(DATABASE_URL$|VANTAGE_|PG)/.test(name)),
);

/** Directly under the temp folder: under root, PostgreSQL runs as another user, who must reach it. */
export async function withDataDir(use: (dataDir: string) => Promise<void>): Promise<void> {
  const dataDir = await mkdtemp(join(tmpdir(), "vantage-e2e-"));
  try {
    await use(dataDir);
  } finally {
    await rm(dataDir, { recursive: true, force: true });
  }
}

/** Node's own `cp` does not keep the files' owner. */
export async function copyDataDir(from: string, to: string): Promise<void> {
  await run("cp", ["-a", `${from}/.`, to]);
}

/** The real binary, serving the demo on a free port. */
export class Server {
  private constructor(
    readonly url: string,
    private readonly dataDir: string,
    readonly log: () => string,
    readonly stop: () => Promise<void>,
  ) {}

  static start(dataDir: string, settings: Record<string, string> = {}): Promise<Server> {
    const args = ["serve", "--demo", "--listen", "127.0.0.1:0", "--data-dir", dataDir];
    const child = spawn(BINARY, args, { env: { ...env, ...settings } });
    const exited = new Promise((done) => child.once("exit", done));
    const stop = async (): Promise<void> => {
      child.kill("SIGINT");
      await exited;
    };
    let log = "";
    return new Promise((started, failed) => {
      const read = (text: string): void => {
        log += text;
        const url = /Vantage is listening on (http:\S+)\s/.exec(log)?.[1];
        if (url) started(new Server(url, dataDir, () => log, stop));
      };
      child.stdout.setEncoding("utf8").on("data", read);
      child.stderr.setEncoding("utf8").on("data", read);
      child.once("error", (cause) => {
        failed(new Error(`Can't run ${BINARY}. Build it, or set VANTAGE_BIN.`, { cause }));
      });
      child.once("exit", () => {
        failed(new Error(`Vantage stopped before it was listening:\n${log}`));
      });
    });
  }

  /** Runs one statement under row security, and rolls it back. */
  sqlAs(account: Account, query: string): Promise<string[][]> {
    return rows(BINARY, ["sql", "--data-dir", this.dataDir, "--as", email(account), query]);
  }

  /** Runs as the tables' owner, and commits. For set-up that has no page, and for checking what was stored. */
  sql(query: string): Promise<string[][]> {
    const connection = ["-h", join(this.dataDir, "socket"), "-U", "vantage", "-d", "vantage"];
    return rows("psql", [...connection, "-XqAt", "-F", "\t", "-c", query]);
  }

  async userId(account: Account): Promise<string> {
    const id = (await this.sql(`select id from users where email = '${email(account)}'`))[0]?.[0];
    if (!id) throw new Error(`The demo has no account ${account}.`);
    return id;
  }
}

async function rows(program: string, args: string[]): Promise<string[][]> {
  const { stdout } = await run(program, args, { env });
  return stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
}
