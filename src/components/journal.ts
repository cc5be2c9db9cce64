/** Entries kept. A reader that falls further behind finds its entities by a scan. */
const CAPACITY = 4096

/** A log of the entities that something happened to. Any number of readers follow it, and none needs to be freed. */
export class Journal {
  /** How many entries were ever made. */
  count = 0
  /** The last entries, as a ring. */
  private readonly entries: number[] = []
  /** By entity, the number of its last entry. */
  private readonly lastEntry: number[] = []

  note(entity: number): void {
    this.entries[this.count % CAPACITY] = entity
    this.lastEntry[entity] = this.count++
  }

  /** Writes the entities noted since `count` was `from`, each once, and returns how many there are. */
  since(from: number, out: number[]): number {
    const { count, entries, lastEntry } = this
    let found = 0
    if (count - from > CAPACITY) {
      for (let entity = 0; entity < lastEntry.length; entity++) if (lastEntry[entity] >= from) out[found++] = entity
    } else {
      for (let i = from; i < count; i++)
        if (lastEntry[entries[i % CAPACITY]] === i) out[found++] = entries[i % CAPACITY]
    }
    return found
  }
}

/** One reader's place in a journal. Its first `read` gives every entity that was ever noted. */
export class JournalReader {
  /** What `read` found, followed by leftovers of earlier reads. */
  readonly entities: number[] = []
  private position = 0

  constructor(private readonly journal: Journal) {}

  /** Fills `entities` with those noted since the last read, each once, and returns how many there are. */
  read(): number {
    const from = this.position
    this.position = this.journal.count
    return this.journal.since(from, this.entities)
  }
}
