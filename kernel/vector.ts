import { enlarge } from "./memory";

/**
 * A growable array without bounds checks. Instances live in static memory, so that their fields have
 * constant addresses: `changetype<Vector<u32>>(memory.data(VECTOR_BYTES))`.
 */
@unmanaged
export class Vector<T> {
  data: usize;
  length: u32;
  capacity: u32;

  @inline
  @operator("[]")
  get(index: u32): T {
    return load<T>(this.data + (index << alignof<T>()));
  }

  @inline
  @operator("[]=")
  set(index: u32, value: T): void {
    store<T>(this.data + (index << alignof<T>()), value);
  }

  @inline
  push(value: T): void {
    const length = this.length;
    if (length === this.capacity) this.reserve(length + 1);
    this.set(length, value);
    this.length = length + 1;
  }

  @inline
  pop(): T {
    this.length--;
    return this.get(this.length);
  }

  reserve(wanted: u32): void {
    if (wanted <= this.capacity) return;
    const capacity = max<u32>(16, 1 << (32 - clz(wanted - 1)));
    this.data = enlarge(this.data, this.capacity << alignof<T>(), capacity << alignof<T>());
    this.capacity = capacity;
  }

  /** Sets the length. New elements are zero. */
  resize(length: u32): void {
    this.reserve(length);
    if (length > this.length) {
      memory.fill(this.data + (this.length << alignof<T>()), 0, (length - this.length) << alignof<T>());
    }
    this.length = length;
  }

  /** Ascending. Shell's method needs no memory and is an insertion sort on the usual short input. */
  sort(): void {
    const length = this.length;
    let gap: u32 = 1;
    while (gap < length >> 2) gap = gap * 3 + 1;
    for (; gap > 0; gap /= 3) {
      for (let next = gap; next < length; next++) {
        const value = this.get(next);
        let place = next;
        for (; place >= gap && this.get(place - gap) > value; place -= gap) {
          this.set(place, this.get(place - gap));
        }
        this.set(place, value);
      }
    }
  }
}

export const VECTOR_BYTES = 12;
