// The public HTTP interface. Addresses are relative, so the page works under any path.

import { pause } from "./dom.js";
import { askForKey, currentKey } from "./key.js";

/** A reply with more bytes is offered for download instead of being read. */
const MAX_SHOWN_BYTES = 6e6;

export class Problem extends Error {
  /** @param {Failure} details RFC 9457 problem details, or a job's error. */
  constructor(details) {
    super(details.detail);
    this.details = details;
  }
}

/** @param {string} path @param {RequestInit} [options] @returns {Promise<Response>} */
async function call(path, options) {
  for (;;) {
    const key = currentKey();
    const reply = await fetch(`v1/${path}`, {
      ...options,
      headers: key ? { authorization: `Bearer ${key}` } : {},
    });
    if (reply.ok) return reply;
    const details = await reply.json();
    if (details.code === "rate_limited") await pause(1000);
    else if (details.code !== "unauthorized" || (key === currentKey() && !(await askForKey())))
      throw new Problem(details);
  }
}

/** @param {string} id @param {string} rest @returns {string} */
function jobPath(id, rest) {
  return `jobs/${encodeURIComponent(id)}${rest}`;
}

/** @param {string} kind @param {Json} request @returns {Promise<Preview>} */
export async function preview(kind, request) {
  return (await call(`preview/${kind}`, { method: "POST", body: JSON.stringify(request) })).json();
}

/** @param {string} kind @param {Json} request @returns {Promise<string>} The job's id. */
export async function submit(kind, request) {
  try {
    const reply = await call(`${kind}?wait=0&result=false`, {
      method: "POST",
      body: JSON.stringify(request),
    });
    return (await reply.json()).id;
  } catch (error) {
    // A refusal from the cache is a job too.
    if (error instanceof Problem && error.details.id) return error.details.id;
    throw error;
  }
}

/** @param {string} id @param {number} wait @returns {Promise<Job>} The job, without its result. */
export async function poll(id, wait) {
  return (await call(jobPath(id, `?wait=${wait}&result=false`))).json();
}

/** @param {string} id @param {string} format @returns {Promise<Json | null>} Null if it is too large. */
export async function result(id, format) {
  const reply = await call(jobPath(id, `?format=${format}`)).catch((error) => {
    if (error instanceof Problem && error.details.code === "too_large") return null;
    throw error;
  });
  if (!reply) return null;
  if (Number(reply.headers.get("content-length")) <= MAX_SHOWN_BYTES) return (await reply.json()).result;
  await reply.body?.cancel();
  return null;
}

/** @param {string} id @param {string} system `json`, or an export. @returns {Promise<Blob>} */
export async function exported(id, system) {
  return (await call(jobPath(id, system === "json" ? "" : `/export/${system}`))).blob();
}

/** @param {string} id @returns {Promise<void>} */
export async function cancel(id) {
  await call(jobPath(id, ""), { method: "DELETE" });
}

/** @returns {Promise<Job[]>} */
export async function recent() {
  return (await (await call("jobs?limit=8")).json()).jobs;
}
