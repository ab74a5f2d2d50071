// Serving a test from the cluster that `scripts/cluster` has started and describes in VANTAGE_CLUSTER.

import { randomUUID } from "node:crypto";

import { expect } from "@playwright/test";

import { Server, type Settings, psql, serve } from "./server";

interface Cluster {
  /** HAProxy's. */
  url: string;
  statsUrl: string;
  /** A database with the demo. */
  template: string;
  /** The `PG*` variables that reach the primary. */
  superuser: Settings;
  /** Each node's variables, with the address at which HAProxy expects it. */
  nodes: [NodeSettings, ...NodeSettings[]];
}

type NodeSettings = Settings & { DATABASE_URL: string; VANTAGE_APP_DATABASE_URL: string };

export const cluster = process.env.VANTAGE_CLUSTER ? (JSON.parse(process.env.VANTAGE_CLUSTER) as Cluster) : undefined;

function inDatabase(node: NodeSettings, database: string): NodeSettings {
  const move = (url: string): string => Object.assign(new URL(url), { pathname: `/${database}` }).href;
  return {
    ...node,
    DATABASE_URL: move(node.DATABASE_URL),
    VANTAGE_APP_DATABASE_URL: move(node.VANTAGE_APP_DATABASE_URL),
  };
}

async function nodesInService({ statsUrl }: Cluster): Promise<number> {
  const lines = (await (await fetch(statsUrl)).text()).split("\n");
  return lines.filter((line) => line.startsWith("nodes,node") && line.includes(",UP,")).length;
}

/** Fresh nodes on a fresh copy of the demo. */
export async function withNodes(
  cluster: Cluster,
  settings: Settings,
  use: (server: Server) => Promise<void>,
): Promise<void> {
  const database = `test_${randomUUID().replaceAll("-", "")}`;
  const first = inDatabase(cluster.nodes[0], database);
  const owner = new URL(first.DATABASE_URL);
  await psql(cluster.superuser, `create database ${database} template ${cluster.template} owner ${owner.username}`);
  const starting = cluster.nodes.map((node) => serve([], { ...inDatabase(node, database), ...settings }));
  try {
    const nodes = await Promise.all(starting);
    await expect.poll(() => nodesInService(cluster), { intervals: [100] }).toBe(nodes.length);
    const asOwner = { ...cluster.superuser, PGUSER: owner.username, PGPASSWORD: owner.password, PGDATABASE: database };
    await use(new Server(cluster.url, { vantage: first, psql: asOwner }, () => nodes.map((node) => node.log()).join("\n")));
  } finally {
    await Promise.allSettled(starting.map(async (node) => (await node).stop()));
    await psql(cluster.superuser, `drop database ${database} with (force)`);
  }
}
