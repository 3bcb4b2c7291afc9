// The buttons that pin, copy the link, download and upload.

function linkFor(state) {
  return location.origin + location.pathname + (state.query && `?${state.query}`);
}

function saveFile(name, bytes) {
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function downloadMenu(parts, ask) {
  const summary = h("summary", { class: "mrmc-button" }, "Download");
  const close = () => (menu.open = false);
  const items = parts.downloads.map(([name, label]) =>
    button(label, () => {
      close();
      summary.focus();
      ask({ kind: "download", name });
    }),
  );
  const menu = h("details", { class: "mrmc-menu" }, summary, h("div", {}, ...items));
  menu.addEventListener("keydown", ({ key }) => key === "Escape" && (close(), summary.focus()));
  for (const kind of ["pointerdown", "focusin"]) {
    document.addEventListener(kind, ({ target }) => menu.contains(target) || close());
  }
  return menu;
}

function uploadButton(parts, ask, say) {
  const input = h("input", { type: "file", accept: ".toml,.json,.txt,.npz,.mat", hidden: "" });
  input.addEventListener("change", async () => {
    const [file] = input.files;
    const refuse = (detail) => say({ kind: "error", lead: "The file was not used.", detail });
    try {
      if (file.size === 0) refuse("It is empty.");
      else if (file.size > parts.uploadBytes) {
        const limit = `${parts.uploadBytes / 1e6} MB`;
        refuse(`It is larger than the limit of ${limit}. The command mrmc solve takes larger files.`);
      } else ask({ kind: "upload", name: file.name }, [await file.arrayBuffer()]);
    } catch {
      if (file) refuse("The browser could not read it.");
    }
    input.value = ""; // so that the same file can be chosen again
  });
  const title = "A scenario (.toml, .json), or channels (.npz, .mat)";
  return [button("Upload", () => input.click(), { title }), input];
}

function toolbar(parts, ask, say) {
  let state;

  async function copyLink() {
    const detail = state.channels === null ? "" : "It does not hold the uploaded channels.";
    try {
      await navigator.clipboard.writeText(linkFor(state));
      say({ kind: "good", lead: "Link copied.", detail: detail || "It restores these settings." });
    } catch {
      // A browser keeps its clipboard from plain http pages of other computers.
      say({ kind: "warning", lead: "Copy the link from the address bar.", detail });
    }
  }

  const pin = button("", () => ask({ kind: "pin", on: true }));
  const unpin = button("Unpin", () => (pin.focus(), ask({ kind: "pin", on: false })));
  const element = h(
    "div",
    { class: "mrmc-tools" },
    button("Copy link", copyLink),
    downloadMenu(parts, ask),
    ...uploadButton(parts, ask, say),
  );
  const pins = h("div", { class: "mrmc-tools" }, pin, unpin);

  function show(now) {
    state = now;
    pins.hidden = state.tab !== "overview";
    pin.textContent = state.pinned ? "Pin this instead" : "Pin this result";
    unpin.hidden = !state.pinned;
    history.replaceState(null, "", linkFor(state));
  }
  return { element, pins, show };
}
