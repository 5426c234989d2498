// What programs can depend on, as the items of each subject: the flags of a command, the fields of an object.

export class Surface {
  private readonly subjects = new Map<string, Set<string>>();

  /** Reads what `toString` wrote. */
  static parse(text: string): Surface {
    const surface = new Surface();
    for (const line of text.trim().split(/\r?\n/)) {
      const [subject, items] = line.split(" | ");
      surface.add(subject!, ...(items?.split(" ") ?? []));
    }
    return surface;
  }

  add(subject: string, ...items: string[]): void {
    const known = this.subjects.get(subject) ?? new Set();
    for (const item of items) known.add(item.replaceAll(" ", "_"));
    this.subjects.set(subject, known);
  }

  /** Each field of a JSON value, with its type. `path` leads to the value. */
  addValue(subject: string, value: unknown, path = ""): void {
    if (Array.isArray(value)) return value.forEach((each) => this.addValue(subject, each, `${path}[]`));
    if (typeof value !== "object" || value === null) return;
    for (const [name, field] of Object.entries(value)) {
      const type = Array.isArray(field) ? "array" : field === null ? "null" : typeof field;
      this.add(`${subject} ${path || "."}`, `${name}:${type}`);
      this.addValue(subject, field, `${path}.${name}`);
    }
  }

  /** An input may not come to require more, and an output may not come to guarantee less. */
  addSchema(subject: string, schema: Schema, role: "input" | "output", path = ""): void {
    const here = `${subject} ${path || "."}`;
    for (const choice of choicesOf(schema)) {
      const { properties, items, required = [] } = choice;
      if (items) this.addSchema(subject, items, role, `${path}[]`);
      if (!properties) continue;
      if (role === "input") this.add(here, `requires(${required.toSorted().join()})`);
      else this.add(here, ...required.map((name) => `always(${name})`));
      for (const [name, field] of Object.entries(properties)) {
        this.add(here, ...kindsOf(field).map((kind) => `${name}${kind}`));
        this.addSchema(subject, field, role, `${path}.${name}`);
      }
    }
  }

  has(subject: string, item: string): boolean {
    return this.subjects.get(subject)?.has(item) ?? false;
  }

  subjectsWith(item: string): string[] {
    return [...this.subjects.keys()].filter((subject) => this.has(subject, item));
  }

  /** What this has, and `newer` lacks. */
  lostIn(newer: Surface): string[] {
    return [...this.subjects].flatMap(([subject, items]) =>
      newer.subjects.has(subject)
        ? [...items].filter((item) => !newer.has(subject, item)).map((item) => `${subject} | ${item}`)
        : [subject],
    );
  }

  toString(): string {
    const lines = [...this.subjects].map(([subject, items]) =>
      items.size > 0 ? `${subject} | ${[...items].sort().join(" ")}` : subject,
    );
    return `${lines.sort().join("\n")}\n`;
  }
}

export interface Schema {
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  required?: string[];
  properties?: Record<string, Schema>;
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
}

const choicesOf = (schema: Schema): Schema[] => (schema.anyOf ?? schema.oneOf)?.flatMap(choicesOf) ?? [schema];

/** Its types, as `:string`, and the values that it lists, as `=BUG`. */
const kindsOf = (schema: Schema): string[] =>
  choicesOf(schema).flatMap((choice) => [
    ...[choice.type ?? "any"].flat().map((type) => `:${type}`),
    ...(choice.enum ?? choice.items?.enum ?? [choice.const ?? []].flat()).map((value) => `=${String(value)}`),
  ]);
