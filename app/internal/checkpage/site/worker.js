// The worker's side of a check. It follows Go's wasm_exec.js in one file, and
// runs the program app/page once, on the files of one message.

// ask has the page fetch something, since the page keeps it for the next check.
function ask(request) {
  return new Promise((resolve, reject) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }) => (data.failure ? reject(new Error(data.failure)) : resolve(data.value));
    postMessage(request, [port2]);
  });
}

const outOfMemory = "the browser may have run out of memory";

async function run(module) {
  const go = new Go();
  await go.run(await WebAssembly.instantiate(module, go.importObject));
}

// identify runs the program app/page/outlines on one font.
async function identify(stray) {
  Object.assign(job, { stray, match: undefined, failure: outOfMemory });
  await run(await ask({ outlines: true }));
  if (!job.match) throw new Error(job.failure);
  return job.match;
}

onmessage = async ({ data: { module, foundry, drops } }) => {
  const reader = new FileReaderSync();
  self.job = {
    foundry: new Uint8Array(foundry),
    drops,
    identify,
    part: async (part) => new Uint8Array(await ask({ part })),
    read(file, start, end) {
      try {
        return new Uint8Array(reader.readAsArrayBuffer(file.slice(start, end)));
      } catch {
        return null;
      }
    },
  };
  const failure = await run(module).then(() => outOfMemory, (error) => error.message);
  // After a whole check, the page has its summary and has stopped listening.
  postMessage(JSON.stringify({ failure }));
};
