// Puts the parts together, and keeps them in step with the kernel's answers.

// Widgets cannot name a slider for a screen reader, or have it read out a new result.
function describeWidgets(body) {
  new MutationObserver(() => {
    body.querySelector(".mrmc-spoken:not([aria-live])")?.setAttribute("aria-live", "polite");
    for (const handle of body.querySelectorAll(".noUi-handle:not([aria-label])")) {
      const label = handle.closest(".widget-slider")?.querySelector(".widget-label")?.textContent;
      if (label) handle.setAttribute("aria-label", label);
    }
  }).observe(body, { childList: true, subtree: true });
}

function showLost(el, lead) {
  if (el.querySelector(".mrmc-lost")) return;
  const dialog = h(
    "dialog",
    { class: "mrmc-lost", "aria-label": lead, oncancel: (event) => event.preventDefault() },
    h("h2", {}, lead),
    h("p", {}, "Reload the page to go on. Your settings are kept, but not a pin or uploaded channels."),
    button("Reload", () => location.reload(), { class: "mrmc-button mrmc-primary" }),
  );
  el.append(dialog);
  dialog.showModal();
}

function run(model, el, body) {
  const top = h(
    "header",
    { class: "mrmc-top" },
    h("h1", {}, "MRMC Lab"),
    h("p", {}, "A radar and a mobile cell share one band. What does designing them together buy?"),
  );
  const banner = h("div", { class: "mrmc-banner", role: "alert" });
  const waiting = h("div", { class: "mrmc-waiting" }, notice({ kind: "working", lead: "Working…" }));
  let views = [];
  let dialog;
  let lost = false;

  function say(message) {
    const dismiss = button("✕", () => say(null), { "aria-label": "Dismiss the message" });
    banner.replaceChildren(...(message ? [notice(message), dismiss] : []));
  }

  function onOutdated(outdated) {
    body.classList.toggle("mrmc-stale", outdated || lost);
    waiting.hidden = !outdated || lost;
  }

  function giveUp(lead) {
    lost = true;
    onOutdated(true);
    showLost(el, lead);
  }

  function build(parts) {
    dialog = advanced(parts, ask);
    const side = controls(parts, ask, dialog.open);
    const tabs = tabRow(parts, ask, body);
    const tools = toolbar(parts, ask, say);
    top.append(tools.element);
    top.after(side.element, h("nav", { class: "mrmc-tabs" }, tabs.element, tools.pins));
    el.append(dialog.element);
    views = [dialog, side, tabs, tools];
  }

  function onAnswer(request, answer, buffers, latest) {
    if (answer.broken) return giveUp(`MRMC Lab has failed (${answer.broken}).`);
    if (answer.parts) build(answer.parts);
    if (answer.file) saveFile(answer.file, buffers[0]);
    if (request.kind === "apply" && answer.message?.kind === "error" && dialog.element.open) {
      dialog.complain(answer.message);
    } else {
      if (request.kind === "apply") dialog.element.close();
      say(answer.message);
    }
    if (!latest) return; // the controls are already ahead of this state
    el.dataset.tab = answer.state.tab;
    for (const view of views) view.show(answer.state);
  }

  const ask = openLine(model, { onOutdated, onAnswer });
  el.append(top, banner, waiting);
  body.id = "mrmc-body";
  body.setAttribute("role", "tabpanel");
  body.tabIndex = 0; // so that the keyboard can scroll it
  describeWidgets(body);
  watchKernel(model, () => giveUp("The connection to MRMC Lab was lost."));
  ask({ kind: "hello" });
}

function render({ model, el }) {
  el.classList.add("mrmc-shell");
  // The box for the tabs is this widget's sibling, once both are on the page.
  const whenAttached = () => {
    const body = el.parentElement?.querySelector(".mrmc-body");
    if (body) run(model, el, body);
    else setTimeout(whenAttached, 10);
  };
  whenAttached();
}

export default { render };
