// Takes files, folders and zips that are dropped or chosen, and hands them to the desk one by one.

import { send } from "./desk.js";

const dialog = document.getElementById("sending");

// Each file under a dropped entry, as [path, a function that opens it].
async function filesIn(entry) {
  if (entry.isFile) return [[entry.fullPath, () => new Promise((...settle) => entry.file(...settle))]];
  const reader = entry.createReader();
  const found = [];
  for (;;) {
    const batch = await new Promise((...settle) => reader.readEntries(...settle));
    if (!batch.length) return found;
    for (const child of batch) found.push(...(await filesIn(child)));
  }
}

const named = (file) => [file.webkitRelativePath || file.name, () => file];

async function upload(files) {
  if (!files.length || dialog.open) return;
  dialog.showModal();
  try {
    const url = await (await send(dialog.dataset.url, { method: "POST" })).text();
    const unsent = new URLSearchParams();
    for (const [index, [path, open]] of files.entries()) {
      Object.assign(dialog.querySelector("progress"), { max: files.length, value: index });
      dialog.querySelector("p").textContent = `${index + 1} of ${files.length}: ${path}`;
      try {
        const body = await open();
        if (body.size >= Number(dialog.dataset.maxBytes)) throw new Error("it is too large to drop; give it to `rfaudit audit`.");
        await body.slice(0, 1).arrayBuffer(); // a file that cannot be opened is not the desk's fault
        await send(`${url}?${new URLSearchParams({ file: path })}`, { method: "PUT", body });
      } catch (error) {
        unsent.append("unsent", `${path} did not arrive: ${error.message}`);
      }
    }
    await send(url, { method: "POST", body: unsent });
    location.assign(url);
  } finally {
    dialog.close();
  }
}

const hasFiles = (event) => event.dataTransfer.types.includes("Files");

addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dropping"));
addEventListener("drop", async (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.remove("dropping");
  // A mail program's attachment is a file without an entry.
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
  const found = items.map((item) => (item.webkitGetAsEntry() ? filesIn(item.webkitGetAsEntry()) : [named(item.getAsFile())]));
  await upload((await Promise.all(found)).flat());
});
addEventListener("click", (event) => document.getElementById(event.target.closest("[data-choose]")?.dataset.choose)?.click());
addEventListener("change", async ({ target }) => {
  if (target.type !== "file") return;
  await upload([...target.files].map(named));
  target.value = "";
});
