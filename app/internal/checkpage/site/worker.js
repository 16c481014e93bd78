// The worker's side of a check. It follows Go's wasm_exec.js in one file, and
// runs the program app/page once, on the files of one message.

onmessage = async ({ data: { module, foundry, drops } }) => {
  const reader = new FileReaderSync();
  self.job = {
    foundry: new Uint8Array(foundry),
    drops,
    read(file, start, end) {
      try {
        return new Uint8Array(reader.readAsArrayBuffer(file.slice(start, end)));
      } catch {
        return null;
      }
    },
  };
  let failure = "the browser may have run out of memory";
  try {
    const go = new Go();
    await go.run(await WebAssembly.instantiate(module, go.importObject));
  } catch (error) {
    failure = error.message;
  }
  // After a whole check, the page has its summary and has stopped listening.
  postMessage(JSON.stringify({ failure }));
};
