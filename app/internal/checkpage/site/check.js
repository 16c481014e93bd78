// The page's side of a check: it gathers files, hands them to a worker, and shows
// what comes back. Every verdict and its wording come from the worker, and
// become text, never markup.
"use strict";

const addresses = document.currentScript.dataset;
const [state, progress, results] = ["state", "progress", "results"].map((id) => document.getElementById(id));

const nameOf = (address) => address.split("?")[0];
const cutOff = (address) => `${nameOf(address)} arrived cut off or damaged. Load the page again; if that does not help, its owner must upload it again`;

// download gives the response to read. A copy that can't be read may be the browser's own, so it asks twice.
async function download(address, read) {
  for (const cache of ["default", "reload"]) {
    const response = await fetch(address, { cache }).catch(() => {
      throw new Error(`the site could not be reached for ${nameOf(address)}`);
    });
    if (!response.ok) throw new Error(`the site answered ${response.status} for ${nameOf(address)}`);
    const content = await read(response).catch(() => undefined);
    if (content !== undefined) return content;
  }
  throw new Error(cutOff(address));
}

// The large files are gzipped beforehand, so the host needs no setting for that.
const unpacked = ({ body }) => new Response(body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();

// A script that was cut off between two statements would run, and never answer.
const wholeOrThrow = `\nif (!onmessage) throw new Error("incomplete");`;

const program = (address) => download(address, unpacked).then((bytes) => WebAssembly.compile(bytes));

// fetchFor gets what a worker asks for: the reader of outlines, or a part of the catalogue. It keeps each.
const fetched = new Map();
function fetchFor({ outlines, part }) {
  const address = outlines ? addresses.outlines : `${addresses.records}${part}.bin`;
  if (!fetched.has(address)) {
    const content = outlines ? program(address) : download(address, (response) => response.arrayBuffer());
    content.catch(() => fetched.delete(address));
    fetched.set(address, content);
  }
  return fetched.get(address);
}

async function load() {
  if (location.protocol === "file:") throw new Error("browsers run it only from a web site, so upload its folder first");
  if (!window.WebAssembly || !window.DecompressionStream) throw new Error("this browser is too old, or has WebAssembly turned off");
  const [module, foundry, script] = await Promise.all([
    program(addresses.checker),
    download(addresses.foundry, unpacked),
    download(addresses.worker, (response) => response.text()),
  ]);
  // A worker made from a blob is bound by this page's content security policy.
  return { module, foundry, script: URL.createObjectURL(new Blob([script, wholeOrThrow], { type: "text/javascript" })) };
}

let loading; // the one attempt at load() that has not failed
function loaded() {
  loading ??= load().catch((error) => {
    loading = undefined;
    throw new Error(`The page could not start: ${error.message}.`);
  });
  return loading;
}

function say(sentence, look = "") {
  state.textContent = sentence;
  state.className = look;
}

// What a long file name may wrap after: a separator, a word that another follows, or the part before its axes.
const beforeBreak = /[/_,]|\p{Ll}(?=\p{Lu})|.(?=\[)/gu;

function fill(template, result) {
  const element = document.getElementById(template).content.firstElementChild.cloneNode(true);
  element.dataset.status = result.status;
  element.dataset.tone = result.tone;
  for (const part of result.name.replace(beforeBreak, "$&\n").split("\n")) {
    element.querySelector(".name").append(part, document.createElement("wbr"));
  }
  element.querySelector(".badge").textContent = result.badge;
  for (const reason of result.reasons ?? []) {
    element.querySelector(".reasons").appendChild(document.createElement("p")).textContent = reason;
  }
  return element;
}

function show(result) {
  const card = fill("result", result);
  card.querySelector(".headline").textContent = result.headline;
  if (!result.ours) card.querySelector(".link")?.remove();
  card.querySelector("summary").textContent = result.filesTitle;
  card.querySelector("details").hidden = !result.files;
  for (const list of ["faults", "files"]) {
    for (const row of result[list] ?? []) card.querySelector(`.${list}`).append(fill("row", row));
  }
  results.append(card);
}

let current = new AbortController();

// judge has a new worker for each check, so that its memory goes when it does.
function judge({ module, foundry, script }, drops, signal) {
  const worker = new Worker(script);
  return new Promise((resolve, reject) => {
    const fail = (why) => reject(new Error(`The check stopped before its end: ${why}. Try fewer files at a time.`));
    signal.onabort = resolve;
    // The worker reports a check's own failures, so an error is one in its script. Firefox does not say which.
    worker.onerror = (event) => {
      const why = event.message ? cutOff(addresses.worker) : `${nameOf(addresses.worker)} arrived cut off, or this site does not let it run`;
      reject(new Error(`The page could not start: ${why}.`));
    };
    worker.onmessage = ({ data, ports: [asker] }) => {
      if (signal.aborted) return;
      if (data.outlines) {
        progress.removeAttribute("value");
        say("Looking at the outlines…");
      }
      if (asker) {
        fetchFor(data).then((value) => asker.postMessage({ value })).catch(({ message }) => asker.postMessage({ failure: message }));
        return;
      }
      const message = JSON.parse(data);
      if (message.total) Object.assign(progress, { max: message.total, value: message.done ?? 0 });
      if (message.result) show(message.result);
      if (message.failure) fail(message.failure);
      if (message.summary) resolve(message.summary);
    };
    worker.postMessage({ module, foundry, drops });
  }).finally(() => worker.terminate());
}

// check takes a promise of what was chosen: for each file or folder, its name and
// the [path, File] of every file in it. It replaces any check that is running.
async function check(chosen) {
  current.abort();
  current = new AbortController();
  const { signal } = current;
  results.replaceChildren();
  results.ariaBusy = "true";
  document.body.classList.add("answered");
  progress.removeAttribute("value");
  progress.hidden = false;
  say("Checking…");
  let summary, look;
  try {
    const [checker, items] = await Promise.all([loaded(), chosen]);
    if (!signal.aborted) summary = await judge(checker, apart(items), signal);
    // A lone result is its own summary, which only a screen reader needs again.
    if (results.childElementCount === 1) look = "unseen";
  } catch (error) {
    summary = error.message;
    look = "failed";
  }
  if (signal.aborted) return;
  say(summary, look);
  progress.hidden = true;
  results.ariaBusy = "false";
}

// apart splits items into groups in which no name repeats. Two files from
// different folders, as in a list of search results, can have one name.
function apart(items) {
  const groups = [], seen = new Map();
  for (const item of items) {
    const times = seen.get(item.name) ?? 0;
    seen.set(item.name, times + 1);
    (groups[times] ??= []).push(item);
  }
  return groups;
}

async function filesBelow(entry, path) {
  const ask = (object, method) => new Promise((resolve, reject) =>
    object[method](resolve, () => reject(new Error(`The browser could not read “${path}”.`))));
  if (entry.isFile) return [[path, await ask(entry, "file")]];
  const reader = entry.createReader(), entries = [];
  // Each call gives some more, and at last none.
  for (let more; (more = await ask(reader, "readEntries")).length > 0; ) entries.push(...more);
  return (await Promise.all(entries.map((child) => filesBelow(child, `${path}/${child.name}`)))).flat();
}

const alone = (file) => ({ name: file.name, files: [[file.name, file]] });

// WebKitGTK hands over only a dropped file's address, and so does any browser for a link.
const noFile = "This browser did not hand the page what you dropped. Use “Choose files” or “Choose a folder” instead.";

async function droppedItem(item) {
  // Both must be taken now: a drop's items are gone when its event is over.
  const entry = item.webkitGetAsEntry?.();
  const file = item.getAsFile();
  if (entry?.isDirectory) return { name: entry.name, files: await filesBelow(entry, entry.name) };
  if (!file) throw new Error(noFile);
  return alone(file);
}

async function dropped(transfer) {
  const items = [...transfer.items].filter((item) => item.kind === "file");
  if (items.length === 0) throw new Error(noFile);
  return Promise.all(items.map(droppedItem));
}

for (const input of document.querySelectorAll("input")) {
  input.addEventListener("change", () => {
    const files = [...input.files];
    input.value = ""; // so that choosing the same file again checks it again
    if (files.length === 0) return check([]);
    const folder = files[0].webkitRelativePath.split("/")[0];
    check(folder ? [{ name: folder, files: files.map((file) => [file.webkitRelativePath, file]) }] : files.map(alone));
  });
}

// To a browser, choosing an empty folder is the same as choosing none.
document.getElementById("folder").addEventListener("cancel", () => check([]));

// The whole page takes a drop. Left to itself, the browser would leave for the file.
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  check(dropped(event.dataTransfer));
});

loaded().catch((error) => say(error.message, "failed"));
