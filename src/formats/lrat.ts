/** Writes the SAT kernel's proof log in the text form of LRAT. */
export class LratWriter {
  private lastId: number;

  /** `given` is the number of clauses in the formula. */
  constructor(private readonly given: number) {
    this.lastId = given;
  }

  /** The lines for the next piece of the log. */
  text(log: Int32Array): string {
    const fileId = (id: number): number => (id > 0 ? id : this.given - id);
    let text = "";
    let place = 0;
    while (place < log.length) {
      if (log[place] < 0) {
        text += `${this.lastId} d`;
        for (; log[place] < 0; place += 2) text += ` ${fileId(log[place + 1])}`;
        text += " 0\n";
        continue;
      }
      text += ++this.lastId;
      for (let left = log[place++]; left > 0; left--, place++)
        text += `${log[place] & 1 ? " -" : " "}${log[place] >> 1}`;
      text += " 0";
      for (; log[place] !== 0; place++) text += ` ${fileId(log[place])}`;
      text += " 0\n";
      place++;
    }
    return text;
  }
}
