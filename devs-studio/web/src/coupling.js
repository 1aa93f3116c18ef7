// Making a coupling: a port is picked, and then one of the targets that the server allows.

import { code, hint, html } from "../../../devs-page/web/src/dom.js";
import { withCode } from "../../../devs-page/web/src/text.js";
import { button, row, section } from "./controls.js";
import { ask } from "./dialog.js";
import { edit } from "./editing.js";
import { finder } from "./finder.js";
import { endText, ownModel } from "./project.js";
import { attempt, reasonOf, request } from "./server.js";
import { notify, redraw, reveal } from "./state.js";

/** @type {{ model: SourceModel, end: End, isSender: boolean, targets: Target[] } | null} */
let picked = null;
let picking = Promise.resolve();

/** @param {SourceModel} model A pick lasts only as long as the picture that it was made in. */
export const pickIn = (model) => (picked?.model === model ? picked : null);

/** @type {(one: End, component: string | null, port: string) => boolean} */
export const isAt = (one, component, port) => one.component === component && one.port === port;

/**
 * Finishes the coupling that was begun at a port of the other kind, or else begins one.
 * @param {SourceModel} model
 * @param {string | null} component
 * @param {string} port
 * @param {boolean} isSender
 */
export function pickPort(model, component, port, isSender) {
  const act = async () => {
    const pick = pickIn(model);
    if (pick?.isSender === isSender && isAt(pick.end, component, port)) return;
    const target = pick?.targets.find(({ end }) => isAt(end, component, port));
    if (pick && target && pick.isSender !== isSender) return couple(pick, target);

    const holder = model.coupled?.components.find(({ name }) => name === component);
    const sockets = (holder ?? model)[isSender === (holder !== undefined) ? "outputs" : "inputs"];
    const element = holder && holder.size.kind !== "one" ? "*" : null;
    const lane = sockets.find(({ name }) => name === port)?.lanes ? "*" : null;
    const end = { component, element, port, lane };
    const targets = await request("/targets", { model: model.id, end, is_sender: isSender });
    picked = { model: ownModel(model.id) ?? model, end, isSender, targets };
    reveal("first target");
  };
  // A quick drag ends before the server has named the targets.
  picking = picking.then(act).catch((error) => notify(reasonOf(error), "error"));
}

/** Returns whether there was a pick. */
export function dropPick() {
  const had = picked !== null;
  picked = null;
  redraw();
  return had;
}

/**
 * Asks first if an array needs an index, or the target is not a legal one.
 * @param {NonNullable<typeof picked>} pick
 * @param {Target} target
 */
function couple({ model, end, isSender }, { end: other, refusal }) {
  const [from, to] = isSender ? [end, other] : [other, end];
  dropPick();
  reveal("canvas");
  /** @type {(from: End, to: End, tail?: string) => Promise<void>} */
  const add = (from, to, tail) =>
    edit(`couple ${endText(from)}`, { edit: "add_coupling", model: model.id, from, to, tail });
  const help = "A number, `*` for all, or a name such as `i` that both ends use.";
  const indices = Object.entries({ from, to }).flatMap(([side, end]) => [
    ...(end.element ? [{ name: `${side} element`, label: `Which of ${end.component}` }] : []),
    ...(end.lane ? [{ name: `${side} lane`, label: `Which lane of ${end.port}` }] : []),
  ]);
  if (!refusal && indices.length === 0) return attempt(add(from, to));
  ask({
    title: `Couple ${endText(from)} → ${endText(to)}`,
    warning: refusal ?? undefined,
    fields: [
      ...indices.map((field) => ({ ...field, value: "*", help })),
      {
        name: "tail",
        label: "for, if or via",
        isOptional: true,
        example: "via |job| job.id",
        help: "`via` converts each message on its way.",
      },
    ],
    verb: refusal ? "Couple anyway" : "Couple",
    answer: (values) => {
      /** @type {(side: string, end: End) => End} */
      const indexed = (side, end) => {
        return {
          ...end,
          element: values[`${side} element`] ?? null,
          lane: values[`${side} lane`] ?? null,
        };
      };
      return add(indexed("from", from), indexed("to", to), values.tail);
    },
  });
}

/** @param {NonNullable<typeof picked>} pick */
export function targetsPanel(pick) {
  const { end, isSender, targets } = pick;
  const { box, matches } = finder(endText(end), targets.length);
  const found = targets.filter((it) => matches(endText(it.end)));
  const legal = found.filter(({ refusal }) => !refusal);
  const others = found.filter(({ refusal }) => refusal);
  /** @param {Target} target */
  const item = (target) => {
    const reason = target.refusal && html("small", {}, withCode(target.refusal));
    return row([code(endText(target.end)), reason], false, () => couple(pick, target), {
      class: `row target ${target.refusal ? "refused" : "legal"}`,
      "data-focus": target === (legal[0] ?? others[0]) && "first target",
    });
  };
  return [
    html(
      "div",
      { class: "heading" },
      html("h2", {}, "Couple ", code(endText(end))),
      button("Cancel", dropPick),
    ),
    hint(
      targets.some(({ refusal }) => !refusal)
        ? `Choose where its messages ${isSender ? "go" : "come from"}: here, or a lit port in the picture.`
        : "No port fits it as it is.",
    ),
    box,
    legal.length > 0 && section("These fit", null, legal.map(item)),
    others.length > 0 && section("These do not fit", null, others.map(item)),
  ];
}
