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
async function copyDataDir(from: string, to: string): Promise<void> {
  await run("cp", ["-a", `${from}/.`, to]);
}

export type Settings = Record<string, string>;

interface Serving {
  url: string;
  log: () => string;
  stop: () => Promise<void>;
}

/** The real binary, serving the demo. */
export function serve(args: string[], settings: Settings): Promise<Serving> {
  const child = spawn(BINARY, ["serve", "--demo", ...args], { env: { ...env, ...settings } });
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
      if (url) started({ url, log: () => log, stop });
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

/** On a free port, with its embedded database. */
export function serveFrom(dataDir: string, settings: Settings = {}): Promise<Serving> {
  return serve(["--listen", "127.0.0.1:0", "--data-dir", dataDir], settings);
}

/** One server on a fresh copy of a data directory. */
export function withServer(template: string, settings: Settings, use: (server: Server) => Promise<void>): Promise<void> {
  return withDataDir(async (dataDir) => {
    await copyDataDir(template, dataDir);
    const { url, log, stop } = await serveFrom(dataDir, settings);
    const asOwner = { PGHOST: join(dataDir, "socket"), PGUSER: "vantage", PGDATABASE: "vantage" };
    await use(new Server(url, { vantage: { VANTAGE_DATA_DIR: dataDir }, psql: asOwner }, log));
    await stop();
  });
}

/** What a test sees of the Vantage that serves it. */
export class Server {
  constructor(
    readonly url: string,
    /** The variables with which each program finds the database. */
    private readonly database: { vantage: Settings; psql: Settings },
    readonly log: () => string,
  ) {}

  /** Runs one statement under row security, and rolls it back. */
  sqlAs(account: Account, query: string): Promise<string[][]> {
    return rows(BINARY, ["sql", "--as", email(account), query], this.database.vantage);
  }

  /** Runs as the tables' owner, and commits. For set-up that has no page, and for checking what was stored. */
  sql(query: string): Promise<string[][]> {
    return psql(this.database.psql, query);
  }

  async userId(account: Account): Promise<string> {
    const id = (await this.sql(`select id from users where email = '${email(account)}'`))[0]?.[0];
    if (!id) throw new Error(`The demo has no account ${account}.`);
    return id;
  }
}

export function psql(connection: Settings, query: string): Promise<string[][]> {
  return rows("psql", ["-XqAt", "-F", "\t", "-c", query], connection);
}

async function rows(program: string, args: string[], settings: Settings): Promise<string[][]> {
  const { stdout } = await run(program, args, { env: { ...env, ...settings } });
  return stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
}
