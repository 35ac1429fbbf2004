// No test can press the browser's folder picker, so it is made to answer with a folder of the
// browser's private file system. That has the same handles and streams.

export function pickFolderNext(page, name) {
  return page.evaluate((name) => {
    window.showDirectoryPicker = async () =>
      (await navigator.storage.getDirectory()).getDirectoryHandle(name, { create: true });
  }, name);
}

/** `tree` has base64 by path, and null for a folder. */
export function writeTree(page, tree) {
  return page.evaluate(async (tree) => {
    for (const [path, content] of Object.entries(tree)) {
      const names = path.split('/');
      const name = content === null ? undefined : names.pop();
      let folder = await navigator.storage.getDirectory();
      for (const each of names) folder = await folder.getDirectoryHandle(each, { create: true });
      if (!name) continue;
      const writable = await (await folder.getFileHandle(name, { create: true })).createWritable();
      await writable.write(Uint8Array.fromBase64(content));
      await writable.close();
    }
  }, tree);
}

/** The files and the empty folders in a folder, in the same form. */
export function readTree(page, name) {
  return page.evaluate(async (name) => {
    const tree = {};
    async function walk(folder, prefix) {
      const children = await Array.fromAsync(folder.values());
      if (children.length === 0 && prefix) tree[prefix.slice(0, -1)] = null;
      for (const child of children) {
        if (child.kind === 'directory') await walk(child, `${prefix}${child.name}/`);
        else
          tree[prefix + child.name] = new Uint8Array(
            await (await child.getFile()).arrayBuffer(),
          ).toBase64();
      }
    }
    await walk(await (await navigator.storage.getDirectory()).getDirectoryHandle(name), '');
    return tree;
  }, name);
}
