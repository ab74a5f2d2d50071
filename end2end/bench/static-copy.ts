// A server that asks Vantage for each address once, and from then on answers from memory.

import { once } from "node:events";
import { createServer, get, type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";

interface Recording {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface StaticCopy {
  url: string;
  close: () => void;
}

async function record(origin: string, request: IncomingMessage): Promise<Recording> {
  const asked = get(`${origin}${request.url ?? "/"}`, { headers: request.headers });
  const [answer] = (await once(asked, "response")) as [IncomingMessage];
  return { status: answer.statusCode ?? 502, headers: answer.headers, body: await buffer(answer) };
}

export async function staticCopyOf(origin: string): Promise<StaticCopy> {
  const recordings = new Map<string | undefined, Promise<Recording>>();
  const server = createServer((request, response) => {
    const recording = recordings.get(request.url) ?? record(origin, request);
    recordings.set(request.url, recording);
    void recording.then(({ status, headers, body }) => response.writeHead(status, headers).end(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = (): void => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close };
}
