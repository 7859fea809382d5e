// Sends decisions, and swaps in what the server draws. Every key only presses something on the page.

const FOLDS = "details.long, #reading ~ details, #reading ~ details details";
const BUSY = 503;
const RETRY_MS = 1000;
const REFRESH_MS = 500;
const NEWS_MS = 7000;
const TYPING_PAUSE_MS = 250;
const ZOOMS = [30, 50, 75, 100, 125, 150, 200, 300, 400];
const STOPPED = "The desk does not answer. Start `rfaudit serve` again; what it showed as decided is stored.";

const one = (selector, root = document) => root.querySelector(selector);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const parsed = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");

let current = null; // the ID of the finding, question or place that the keys act on
let following = []; // the open ones that came after it, since a decision may move it in the list
let isDeciding = false;
let unsavedCount = 0;
let zoom = 100;
let newsTimer;

export function tell(text, stays = false) {
  clearTimeout(newsTimer);
  one("#news").textContent = text;
  if (!stays) newsTimer = setTimeout(() => (one("#news").textContent = ""), NEWS_MS);
}

// Tries until no audit holds the warehouse. Throws the server's reason for a refusal.
export async function send(url, options = {}, whileBusy = "This goes on as soon as it ends.") {
  for (;;) {
    const response = await fetch(url, options).catch(() => Promise.reject(new Error(STOPPED)));
    if (response.ok) return response;
    if (response.status !== BUSY) throw new Error(await response.text());
    tell(`${await response.text()} ${whileBusy}`, true);
    await pause(RETRY_MS);
  }
}

// The work list

const cardOf = (id) => all("[data-item]").find((card) => card.dataset.item === id);

function select(id) {
  if (id !== current) following = [];
  current = id;
  for (const each of all("[data-item], [data-task]")) {
    each.classList.toggle("current", (each.dataset.item ?? each.dataset.task) === id);
  }
  one(".task.current")?.scrollIntoView({ block: "nearest" });
}

function enter(card) {
  select(card.dataset.item);
  card.tabIndex = -1;
  card.focus({ preventScroll: true });
}

function openAfter(direction) {
  const tasks = direction > 0 ? all("[data-task]") : all("[data-task]").reverse();
  const after = tasks.findIndex((task) => task.dataset.task === current) + 1;
  return [...tasks.slice(after), ...tasks.slice(0, after)].filter((task) => "isOpen" in task.dataset);
}

function step(direction) {
  const open = openAfter(direction);
  const planned = direction > 0 ? following.map((id) => open.find((task) => task.dataset.task === id)) : [];
  const task = planned.find(Boolean) ?? open[0];
  if (task) goTo(task);
}

function goTo(task) {
  if (task.pathname !== location.pathname) {
    select(null); // a key pressed while the next page loads must not act on this one
    return location.assign(task.href);
  }
  location.hash = task.hash;
  arrive();
  cardOf(current).scrollIntoView();
}

function arrive() {
  const card = one(".viewer[data-item]") ?? document.getElementById(location.hash.slice(1))?.closest("[data-item]");
  if (card) enter(card);
}

// Drawing anew

async function redraw() {
  const response = await send(location.href);
  if (response.redirected) return location.replace(response.url);
  const page = await parsed(response);
  const top = cardOf(current)?.getBoundingClientRect().top;
  const scrolled = all(".sheet, #worklist").map((box) => [box.scrollLeft, box.scrollTop]);
  const unfolded = all(FOLDS).map((each) => each.open);
  const focused = document.activeElement.dataset.target;
  one("#desk").replaceWith(one("#desk", page));
  document.title = page.title;
  setZoom(zoom);
  all(".sheet, #worklist").forEach((box, index) => box.scrollTo(...(scrolled[index] ?? [0, 0])));
  all(FOLDS).forEach((each, index) => (each.open = unfolded[index]));
  const card = cardOf(current);
  if (card) {
    enter(card);
    scrollBy(0, card.getBoundingClientRect().top - (top ?? 0));
    if (card.id) history.replaceState(null, "", `#${card.id}`);
  }
  if (!card?.id && focused) all("[data-target]").find((each) => each.dataset.target === focused)?.focus();
}

async function refreshWhileWaiting() {
  while (one("[data-refresh]")) {
    await pause(REFRESH_MS);
    await redraw();
    if (!one("[data-refresh]")) tell("");
  }
}

// Deciding

function ask(button) {
  if (!("reason" in button.dataset)) return decide(button.dataset);
  const form = one("#ask form");
  for (const name of ["verb", "target", "input", "value", "reason"]) form.elements[name].value = button.dataset[name] ?? "";
  form.elements.value.disabled = form.elements.value.parentElement.hidden = !("value" in button.dataset);
  one("#ask-title").textContent = button.dataset.title;
  one("#ask-hint").textContent = button.dataset.hint;
  one(".problem", form).textContent = "";
  one("#ask").showModal();
  one("label input:enabled", form).select();
}

async function decide(fields, form = null) {
  if (isDeciding) return;
  isDeciding = true;
  document.body.classList.add("working");
  try {
    const status = one("#status")?.textContent;
    const request = { method: "POST", body: new URLSearchParams(fields) };
    const waiting = "Your decision will be stored as soon as it ends; keep this page open.";
    const answer = await (await send(one("#ask form").action, request, waiting)).text();
    following = [...following, ...openAfter(1).map((task) => task.dataset.task)];
    one("#ask").close();
    await redraw();
    const now = one("#status")?.textContent;
    tell(now === status ? answer : `${answer} The status is now: ${now}.`);
  } catch (error) {
    if (form && one("#ask").open) one(".problem", form).textContent = error.message;
    else tell(error.message, true);
  } finally {
    isDeciding = false;
    document.body.classList.remove("working");
  }
}

// The page, trials, the letter and downloads

function setZoom(percent) {
  const sheet = one("#sheet");
  if (!sheet) return;
  const box = sheet.parentElement;
  const [x, y] = [box.clientWidth / 2, box.clientHeight / 2];
  const middle = [(box.scrollLeft + x) * (percent / zoom), (box.scrollTop + y) * (percent / zoom)];
  zoom = percent;
  sheet.style.width = one("#zoom").value = `${percent}%`;
  box.scrollTo(middle[0] - x, middle[1] - y);
}

async function openTrial(url) {
  one("#trial").replaceChildren(one("form", await parsed(await send(url))));
  one("#trial").showModal();
  one("#trial input").select();
}

async function tryAgain(form) {
  const query = () => `${new URLSearchParams(new FormData(form))}`;
  const asked = query();
  const page = await parsed(await send(`${form.action}?${asked}`));
  if (asked === query()) one("#outcome").replaceChildren(one("#outcome table", page));
}

const post = (form) => send(form.action, { method: "POST", body: new URLSearchParams(new FormData(form)) });

async function copy(box) {
  box.select();
  await navigator.clipboard.writeText(box.value).catch(() => Promise.reject(new Error("Press Ctrl+C to copy.")));
  tell("Copied. Paste it into your message.");
}

// Through the script, so that a wait or a refusal is said in words.
async function download(link) {
  tell("Preparing the download…", true);
  const response = await send(link.href);
  const header = response.headers.get("Content-Disposition");
  const encoded = header.match(/filename\*=UTF-8''(.+)/)?.[1];
  const name = encoded ? decodeURIComponent(encoded) : header.match(/filename="?([^"]+)/)[1];
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(await response.blob()), download: name }).click();
  tell(`Downloaded ${name}.`);
}

// Events

const CLICKS = {
  "[data-verb]": ask,
  "[data-task]": goTo,
  "[data-step]": (button) => step(Number(button.dataset.step)),
  "[data-zoom]": (button) => setZoom(ZOOMS[ZOOMS.indexOf(zoom) + Number(button.dataset.zoom)] ?? zoom),
  "[data-try]": (button) => openTrial(button.dataset.try),
  "[data-copy]": (button) => copy(document.getElementById(button.dataset.copy)),
  "[data-open]": (button) => document.getElementById(button.dataset.open).showModal(),
  "[data-close]": (button) => button.closest("dialog").close(),
  "a[download]": download,
};

addEventListener("click", (event) => {
  for (const [selector, act] of Object.entries(CLICKS)) {
    const target = event.target.closest(selector);
    if (!target) continue;
    event.preventDefault();
    return act(target);
  }
});

addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || one("dialog[open]")) return;
  if (target.matches("textarea, input:not([type=checkbox])")) return key === "Escape" && target.blur();
  const name = key.length === 1 ? key.toLowerCase().replace("=", "+") : key;
  const having = (attribute, root) => root && one(`[${attribute}="${CSS.escape(name)}"]`, root);
  const isPressed = target.matches("rect[role=button]") && (key === "Enter" || key === " ");
  const control = isPressed ? target : (having("data-item-key", cardOf(current)) ?? having("data-key", document));
  if (!control || (name.startsWith("Arrow") && zoom > 100)) return;
  event.preventDefault();
  if (isDeciding || (event.repeat && "verb" in control.dataset)) return;
  control.focus();
  if (!control.matches("input")) control.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true }));
});

addEventListener("submit", async (event) => {
  const form = event.target;
  if (form.closest("#ask")) {
    event.preventDefault();
    await decide(new FormData(form), form);
  } else if (form.method === "post" || "trial" in form.dataset) {
    event.preventDefault();
    if (form.method !== "post" || (form.dataset.confirm && !confirm(form.dataset.confirm))) return;
    await saving;
    const answer = await (await post(form)).text();
    if (form.dataset.then) return location.assign(form.dataset.then);
    await redraw();
    tell(answer);
  }
});

let typingTimer;
let saving = Promise.resolve();
addEventListener("input", ({ target: { form } }) => {
  if (form && "trial" in form.dataset) {
    clearTimeout(typingTimer);
    typingTimer = setTimeout(() => tryAgain(form), TYPING_PAUSE_MS);
  } else if (form && "autosave" in form.dataset) {
    unsavedCount += 1; // one at a time, so that an older text never lands last
    saving = saving
      .then(() => unsavedCount === 1 && post(form))
      .catch((error) => tell(`Not saved. ${error.message}`, true))
      .finally(() => (unsavedCount -= 1));
  }
});

for (const name of ["focusin", "pointerdown"]) {
  addEventListener(name, (event) => {
    const card = event.target.closest?.("[data-item]");
    if (card) select(card.dataset.item);
  });
}
addEventListener("hashchange", arrive);
addEventListener("beforeunload", (event) => (isDeciding || unsavedCount) && event.preventDefault());
addEventListener("unhandledrejection", (event) => tell(event.reason.message, true));
addEventListener("pageshow", (event) => event.persisted && location.reload());

arrive();
(one("#sheet .subject") ?? one("#sheet :is(.figure, .compared)"))?.scrollIntoView({ block: "center" });
refreshWhileWaiting();
