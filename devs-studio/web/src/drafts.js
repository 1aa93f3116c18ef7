// Text that was typed and is not in a file yet, by the key of its text box.
//
// The server stores it. What the server has not confirmed waits in the browser: in its storage,
// which is by port, and in the tab's name, which follows the tab to another port.

import { reasonOf, request } from "./server.js";
import { known, notify, passing, redraw } from "./state.js";

/** @type {Map<string, Draft>} */
export const drafts = new Map();

/** @type {Record<string, Draft | null>} */
let unsent = {};
let isSending = false;
const PAUSE = 150;

const storageKey = () => `devs-studio ${known.project.folder}`;

/** @param {string | null} stored */
function parse(stored) {
  try {
    return JSON.parse(stored ?? "")[storageKey()] ?? {};
  } catch {
    return {};
  }
}

export async function restoreDrafts() {
  const stored = await request("/drafts").catch((error) => notify(reasonOf(error), "error"));
  for (const [key, draft] of Object.entries(stored ?? {})) drafts.set(key, draft);
  const waiting = { ...parse(window.name), ...parse(localStorage.getItem(storageKey())) };
  for (const [key, draft] of Object.entries(waiting)) {
    if (draft && draft.at >= (drafts.get(key)?.at ?? 0)) setDraft(key, draft);
  }
  addEventListener("pagehide", () => {
    if (Object.keys(unsent).length) request("/drafts", unsent, { keepalive: true }).catch(() => {});
  });
}

/**
 * @param {string} key
 * @param {Draft | null} draft
 */
export function setDraft(key, draft) {
  if (draft) drafts.set(key, draft);
  else if (!drafts.delete(key)) return;
  unsent[key] = draft;
  keepInBrowser();
  send();
  redraw();
}

function keepInBrowser() {
  window.name = JSON.stringify({ [storageKey()]: unsent });
  try {
    localStorage.setItem(storageKey(), window.name);
  } catch {
    // The storage is full or turned off, which leaves the tab's name and the server.
  }
}

async function send() {
  if (isSending) return;
  isSending = true;
  while (Object.keys(unsent).length) {
    const batch = { ...unsent };
    let pause = PAUSE;
    try {
      await request("/drafts", batch);
      unsent = Object.fromEntries(Object.entries(unsent).filter(([key, it]) => batch[key] !== it));
      keepInBrowser();
    } catch (error) {
      if (passing.isConnected) notify(`Only this browser has your text: ${reasonOf(error)}`);
      pause = 5000;
    }
    await new Promise((resume) => setTimeout(resume, pause));
  }
  isSending = false;
}
