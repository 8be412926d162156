/** Yosys's answers, kept by the content of the question. A cache that cannot be used only costs time. */
import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import type { YosysReply, YosysRequest } from "./child.js";

/** The version of `@yowasp/yosys` that package.json pins. */
export const YOSYS_VERSION = "0.70.62-dev.1236";
const MAX_ENTRIES = 500;

export function cacheDirectory(): string {
  const { WIREPROOF_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return resolve(
    WIREPROOF_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "wireproof"),
  );
}

function entryPath(request: YosysRequest): string {
  const key = createHash("sha256").update(JSON.stringify([YOSYS_VERSION, request]));
  return join(cacheDirectory(), "netlists", `${key.digest("hex")}.gz`);
}

export async function recall(request: YosysRequest): Promise<YosysReply | undefined> {
  const path = entryPath(request);
  try {
    // The checksum of gzip turns a damaged entry into a miss.
    const reply: YosysReply = JSON.parse(gunzipSync(await readFile(path)).toString());
    await utimes(path, new Date(), new Date()).catch(() => {});
    return reply;
  } catch {
    return undefined;
  }
}

async function dropOldest(folder: string): Promise<void> {
  const paths = (await readdir(folder)).map((name) => join(folder, name));
  if (paths.length <= MAX_ENTRIES) return;
  const entries = await Promise.all(paths.map(async (path) => ({ path, used: (await stat(path)).mtimeMs })));
  entries.sort((a, b) => b.used - a.used);
  await Promise.all(entries.slice(MAX_ENTRIES / 2).map(({ path }) => rm(path, { force: true })));
}

export async function remember(request: YosysRequest, reply: YosysReply): Promise<void> {
  const folder = join(cacheDirectory(), "netlists");
  const draft = join(folder, randomUUID());
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await writeFile(draft, gzipSync(JSON.stringify(reply), { level: 1 }));
    await rename(draft, entryPath(request));
    await dropOldest(folder);
  } catch {
    await rm(draft, { force: true }).catch(() => {});
  }
}
