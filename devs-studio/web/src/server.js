// Talking to `devs studio`.

import { known, notify, passing, redraw } from "./state.js";

const token = new URLSearchParams(location.search).get("token");

/** @type {(path: string, query?: string) => string} */
export const addressOf = (path, query = "") => `${path}?token=${token}${query && "&"}${query}`;

/**
 * Throws what the server gives as its reason.
 * @param {string} path
 * @param {unknown} [body]
 * @param {RequestInit} [options]
 */
export async function request(path, body, options = {}) {
  const sent = body === undefined ? {} : { method: "POST", body: JSON.stringify(body) };
  const address = addressOf(path, `after=${known.revision}`);
  const response = await fetch(address, { ...sent, ...options }).catch(() => null);
  if (!response || response.status === 403) throw new Error("The studio has stopped.");
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** @param {Partial<Known> & { revision: number }} news */
function learn(news) {
  if (news.revision > known.revision) Object.assign(known, news);
  redraw();
}

export async function catchUp() {
  learn(await request("/news"));
}

export async function followServer() {
  for (;;) {
    const isConnected = await catchUp().then(
      () => true,
      () => false,
    );
    passing.isConnected = isConnected;
    redraw();
    if (!isConnected) await new Promise((resume) => setTimeout(resume, 2000));
  }
}

/** @type {Promise<unknown>} */
let previous = Promise.resolve();

/**
 * Sends commands one by one. Each is made when its turn comes, from what is known by then.
 * @param {() => Command} make
 * @returns {Promise<void>}
 */
export function command(make) {
  const sent = previous.then(async () => {
    const { news, warning } = await request("/command", make());
    passing.notice = null;
    if (warning) notify(warning, "warning");
    learn(news);
  });
  previous = sent.catch(() => {});
  return sent;
}

/** @param {unknown} error */
export const reasonOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * For an action that has no place of its own in which to show a refusal.
 * @param {Promise<unknown>} action
 */
export function attempt(action) {
  action.catch((error) => notify(reasonOf(error), "error"));
}
