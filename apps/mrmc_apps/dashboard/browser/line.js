// The line to the kernel. One request is under way at a time, so answers come in order, and a
// slider that is dragged sends only its latest value.

const OUTDATING = new Set(["hello", "slide", "preset", "apply", "tab", "upload", "forget"]);

function openLine(model, { onOutdated, onAnswer }) {
  const queue = []; // the first is under way
  const send = () => model.send(queue[0].request, undefined, queue[0].buffers);
  const tell = () => onOutdated(queue.some(({ request }) => OUTDATING.has(request.kind)));

  model.on("msg:custom", (answer, buffers) => {
    const asked = queue.shift();
    if (!asked) return;
    if (queue.length) send();
    onAnswer(asked.request, answer, buffers, queue.length === 0);
    tell();
  });

  return function ask(request, buffers = []) {
    const last = queue.length > 1 && queue.at(-1).request;
    if (request.kind === "slide" && last.kind === "slide" && last.name === request.name) queue.pop();
    if (queue.push({ request, buffers }) === 1) send();
    tell();
  };
}

// Call `lost` if the kernel ends or the connection to it breaks.
function watchKernel(model, lost) {
  const kernel = model.widget_manager?.kernel;
  kernel?.connectionStatusChanged.connect((_, status) => status !== "connected" && lost());
  kernel?.statusChanged.connect((_, status) => /dead|restarting/.test(status) && lost());
}
