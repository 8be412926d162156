import { join } from "node:path";
import { expect, test } from "vitest";
import { readDesign } from "../../src/verify/read.js";
import { scratch } from "../support/scratch.js";

const FILES = { "a.AAG": "aag 1 1 0 1 0\n2\n2\n", "b.btor": "1 sort bitvec 1\n", "folder.aig/x": "" };

test("the extension picks the reader, and options that do not apply are pointed out", async () => {
  const folder = scratch(FILES);
  expect(await readDesign([join(folder, "a.AAG")], { defines: {} })).toMatchObject({
    format: "aiger",
    warnings: [],
  });
  const design = await readDesign([join(folder, "b.btor")], { reset: "rst" });
  expect(design).toMatchObject({ format: "btor2", warnings: [{ code: "ignored-option" }] });
});

test.each([
  [[], /no file was given/],
  [["missing.aig"], /no such file/],
  [["folder.aig"], /is a directory/],
  [["a.vhd"], /the extension does not say/],
  [["a.AAG", "b.btor"], /in a run of its own/],
  [["c.sv", "b.btor"], /in a run of its own/],
])("%j is refused", async (names, message) => {
  const folder = scratch(FILES);
  const reading = readDesign(names.map((name) => join(folder, name)));
  await expect(reading).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});
