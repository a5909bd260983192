/** Looks students up by any of their ids, emails and names. */

import { headerKey } from "../../lib/node/table/read-table.js";
import { fileId } from "./key.js";
import { wholeId, type Person } from "./roster.js";

/** A shorter id may turn up in a file's name by chance, as in hw-2.ipynb. */
const SHORTEST_ID_IN_A_NAME = 4;
const MOST_WORDS = 10;

const plainId = (id: string): string => wholeId(id).normalize("NFC").toLowerCase();
const wordsOf = (text: string): string[] => headerKey(text).split(" ").filter(Boolean);
const idWords = (text: string): string[] => wordsOf(text.toLowerCase());

/** Platforms put the family name first or last, and Canvas runs the words together. */
function spellings(name: string): string[] {
  const words = wordsOf(name);
  return words.map((_, cut) => [...words.slice(cut), ...words.slice(0, cut)].join(""));
}

class Index<Item> extends Map<string, Item[]> {
  add(keys: readonly string[], item: Item): void {
    for (const key of new Set(keys)) if (key !== "") this.set(key, [...this.find(key), item]);
  }

  find(key: string): Item[] {
    return this.get(key) ?? [];
  }
}

export class Directory<Member extends Person> {
  /** Ids, then aliases, then what comes before the @ of an email address. */
  private readonly ids = [new Index<Member>(), new Index<Member>(), new Index<Member>()];
  private readonly accounts = new Index<Member>();
  private readonly names = new Index<Member>();
  private readonly phrases = new Index<Member>();
  private readonly words = new Index<Member>();

  constructor(members: readonly Member[]) {
    for (const member of members) {
      const { id, name, aliases = [], account = "" } = member;
      const all = [id, fileId(id), ...aliases];
      const mailboxes = all.map((each) => /^(.*)@/.exec(each)?.[1] ?? "");
      [all.slice(0, 2), aliases, mailboxes].forEach((keys, rank) =>
        this.ids[rank].add(keys.map(plainId), member),
      );
      this.accounts.add([plainId(account)], member);
      this.names.add(spellings(name), member);
      this.words.add(wordsOf(name), member);
      const long = all.filter((each) => each.length >= SHORTEST_ID_IN_A_NAME);
      this.phrases.add(
        long.map((each) => idWords(wholeId(each)).join(" ")),
        member,
      );
    }
  }

  withId(id: string): Member[] {
    return this.ids.map((index) => index.find(plainId(id))).find((found) => found.length) ?? [];
  }

  withAccount(account: string): Member[] {
    return this.accounts.find(plainId(account));
  }

  withName(name: string): Member[] {
    return this.names.find(wordsOf(name).join(""));
  }

  /** Those whose name is this one with words added or left out, such as a middle name or a group. */
  resembling(name: string): Member[] {
    const words = new Set(wordsOf(name));
    const sharing = new Set([...words].flatMap((word) => this.words.find(word)));
    return [...sharing].filter((member) => {
      const own = new Set(wordsOf(member.name));
      const shared = [...own].filter((word) => words.has(word)).length;
      return shared >= 2 && shared === Math.min(own.size, words.size);
    });
  }

  /** For each id or full name in a text, those who have it. A part of a longer one does not count. */
  mentionedIn(text: string): Member[][] {
    const words = idWords(text);
    const mentions: Member[][] = [];
    let reached = 0;
    for (let start = 0; start < words.length; start++) {
      for (let end = Math.min(words.length, start + MOST_WORDS); end > start; end--) {
        const span = words.slice(start, end);
        const named = this.names.find(span.join("")).filter(({ name }) => /\S[ ,]+\S/.test(name));
        const found = [...new Set([...this.phrases.find(span.join(" ")), ...named])];
        if (found.length === 0 || end <= reached) continue;
        mentions.push(found);
        reached = end;
      }
    }
    return mentions;
  }
}

/** Who each person was in an earlier roster, which may have had other columns of ids. */
export function earlierSelves<Member extends Person>(
  people: readonly Person[],
  earlier: readonly Member[],
): (Member | undefined)[] {
  const directory = new Directory(earlier);
  const byId = new Map(earlier.map((member) => [member.id, member]));
  const stayed = new Set(people.map(({ id }) => id));
  const selves = people.map(({ id, name, aliases = [] }) => {
    if (byId.has(id)) return byId.get(id);
    // One student's number in one column may be another's in the next.
    const named = [...directory.withName(name), ...directory.resembling(name)];
    const found = [id, ...aliases]
      .flatMap((each) => directory.withId(each))
      .filter((member) => !stayed.has(member.id))
      .filter((member) => !name || !member.name || named.includes(member));
    return new Set(found).size === 1 ? found[0] : undefined;
  });
  return selves.map((self) =>
    selves.indexOf(self) === selves.lastIndexOf(self) ? self : undefined,
  );
}
