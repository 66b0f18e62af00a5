import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { text } from "node:stream/consumers";

const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript" };

export interface FileServer {
  url: string;
  port: number;
  /** The body of the first POST to /report. */
  report: Promise<string>;
  close(): void;
}

/** Serves the pages and scripts of a folder on loopback, under a content security policy if one is given. */
export async function serveFolder(folder: string, policy?: string): Promise<FileServer> {
  let deliver: (body: string) => void;
  const report = new Promise<string>((resolve) => {
    deliver = resolve;
  });
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1");
    if (request.method === "POST" && pathname === "/report") deliver(await text(request));
    if (pathname === "/report" || pathname === "/favicon.ico") return void response.writeHead(204).end();
    const path = join(folder, pathname.replace(/\/$/, "/index.html"));
    const type = TYPES[extname(path)];
    const body = type && (await readFile(path).catch(() => undefined));
    if (!body) return void response.writeHead(404).end();
    if (policy) response.setHeader("content-security-policy", policy);
    response.writeHead(200, { "content-type": `${type}; charset=utf-8` }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}/`, port, report, close: () => server.close().closeAllConnections() };
}
