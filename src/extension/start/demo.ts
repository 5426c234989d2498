// A small shop with a forgotten `await`, fixed in one place and still there in three.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { git } from "../../platform/git";

export const DEMO_FILES = {
  "src/store.ts": `export interface Order {
  id: string;
  status: string;
  items: string[];
  address: string;
}

const orders = new Map<string, Order>();

export const store = {
  async load(id: string): Promise<Order> {
    return structuredClone(orders.get(id)!);
  },
  async save(order: Order): Promise<void> {
    await new Promise((done) => setTimeout(done, 50));
    orders.set(order.id, order);
  },
};
`,
  "src/cart.ts": `import { store } from "./store";

export async function add(id: string, item: string) {
  const cart = await store.load(id);
  cart.items = [...cart.items, item];
  store.save(cart);
  return cart;
}
`,
  "src/orders.ts": `import { store } from "./store";

export async function pay(id: string) {
  const order = await store.load(id);
  order.status = "paid";
  store.save(order); // before the receipt
  return order;
}

export async function refund(id: string) {
  const refunded = await store.load(id);
  refunded.status = "refunded";
  store.save(refunded);
  return refunded;
}

export async function cancel(id: string) {
  const order = await store.load(id);
  order.status = "cancelled";
  return store.save(order);
}
`,
  "src/shipping.ts": `import { store } from "./store";

export async function redirect(id: string, address: string) {
  const parcel = await store.load(id);
  parcel.address = address;
  store.save(parcel);
  return parcel;
}

export async function ship(id: string) {
  const shipped = await store.load(id);
  shipped.status = "shipped";
  await store.save(shipped);
}
`,
};

export const DEMO_FIX = { "src/cart.ts": DEMO_FILES["src/cart.ts"].replace("store.save", "await store.save") };

/** Inside .git, where it is no change to the shop. */
const MARKER = join(".git", "echofix-demo");

const GIT_SETTINGS = [
  "user.name=Demo",
  "user.email=demo@example.invalid",
  "commit.gpgSign=false",
  "init.defaultBranch=main",
];

export const isDemo = (folder: string): boolean => existsSync(join(folder, MARKER));

/** Commits the shop in an empty folder, and leaves the fix uncommitted. */
export async function makeDemo(folder: string): Promise<string> {
  const write = (files: Record<string, string>): void => {
    for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  };
  const run = (...args: string[]): Promise<string> =>
    git(folder, [...GIT_SETTINGS.flatMap((setting) => ["-c", setting]), ...args], { scratch: true });

  mkdirSync(join(folder, "src"), { recursive: true });
  write(DEMO_FILES);
  await run("init", "--quiet");
  await run("add", "--all");
  await run("commit", "--quiet", "--no-verify", "--message", "Open the shop");
  write({ ...DEMO_FIX, [MARKER]: "" });
  return folder;
}
