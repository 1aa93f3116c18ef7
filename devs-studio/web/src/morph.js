// Brings the page in line with a newly built tree. Elements stay where they can, and with them the
// focus, the caret, the scroll position and a click that has begun.
//
// `data-key` tells an element from its siblings. One with `data-own` fills itself when it gets the
// event `drawn`, which every element that listens for it gets after each drawing.

import { furnish, listenersOf } from "../../../devs-page/web/src/dom.js";

/** @param {Node} node */
const identity = (node) =>
  `${node.nodeName} ${(node instanceof Element && node.getAttribute("data-key")) || ""}`;

/**
 * @param {Element} parent
 * @param {Node[]} wanted
 */
export function morph(parent, wanted) {
  morphChildren(parent, wanted);
  announce(parent);
}

/** @param {Element} element */
function announce(element) {
  if (!element.hasAttribute("data-own")) [...element.children].forEach(announce);
  if (listenersOf.get(element)?.drawn) element.dispatchEvent(new Event("drawn"));
}

/**
 * @param {Element} parent
 * @param {Node[]} wanted
 */
function morphChildren(parent, wanted) {
  const spare = Map.groupBy([...parent.childNodes].reverse(), identity);
  const kept = wanted.map((node) => spare.get(identity(node))?.pop());
  for (const unused of [...spare.values()].flat()) unused.remove();
  let next = parent.firstChild;
  wanted.forEach((node, at) => {
    const old = kept[at];
    if (old && old === next) next = next.nextSibling;
    else parent.insertBefore(old ?? node, next);
    if (old instanceof Element && node instanceof Element) morphElement(old, node);
    else if (old && old.nodeValue !== node.nodeValue) old.nodeValue = node.nodeValue;
  });
}

/**
 * @param {Element} old
 * @param {Element} wanted
 */
function morphElement(old, wanted) {
  for (const name of old.getAttributeNames()) {
    const isShowing = name === "open" && old instanceof HTMLDialogElement;
    if (!wanted.hasAttribute(name) && !isShowing) old.removeAttribute(name);
  }
  for (const { name, value } of wanted.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  listenersOf.delete(old);
  furnish(old, listenersOf.get(wanted) ?? {});
  const [control, model] = /** @type {HTMLInputElement[]} */ ([old, wanted]);
  const { value, checked } = model;
  if (!old.hasAttribute("data-own")) morphChildren(old, [...wanted.childNodes]);
  if (!old.matches("input, select, textarea")) return;
  if (control.value !== value) {
    const caret = control.selectionStart;
    control.value = value;
    if (control === document.activeElement && caret) control.setSelectionRange(caret, caret);
  }
  if (control.checked !== checked) control.checked = checked;
}
