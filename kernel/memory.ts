/** Blocks whose sizes are powers of two, with a free list for each size. An instance is dropped whole. */

/** Imported from the host, where it throws. */
declare function outOfMemory(): void;

const freeLists = memory.data(32 * 4);
let top: u64 = (__heap_base + 63) & ~63;

function sizeClass(bytes: usize): u32 {
  return 32 - clz(<u32>max<usize>(bytes, 16) - 1);
}

/** The contents of the block are arbitrary. */
export function allocate(bytes: usize): usize {
  if (bytes > 1 << 30) outOfMemory();
  const list = freeLists + (sizeClass(bytes) << 2);
  const reused = load<usize>(list);
  if (reused !== 0) {
    store<usize>(list, load<usize>(reused));
    return reused;
  }
  const block = <usize>top;
  top += (<u64>1) << sizeClass(bytes);
  const missing = <i32>(top >> 16) + 1 - memory.size();
  // Growing is slow for the host, so take a good deal more than is missing while that is possible.
  if (missing > 0 && memory.grow(missing + (memory.size() >> 1)) < 0 && memory.grow(missing) < 0) {
    outOfMemory();
  }
  return block;
}

export function release(block: usize, bytes: usize): void {
  if (block === 0) return;
  const list = freeLists + (sizeClass(bytes) << 2);
  store<usize>(block, load<usize>(list));
  store<usize>(list, block);
}

/** Moves a block's contents into a larger one. */
export function enlarge(block: usize, bytes: usize, newBytes: usize): usize {
  const moved = allocate(newBytes);
  memory.copy(moved, block, bytes);
  release(block, bytes);
  return moved;
}
