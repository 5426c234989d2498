import { checkEchoes } from "./check";

describe("a line that looks like a comment", () => {
  it("is searched after a block comment and after the operator `*`", async () => {
    await checkEchoes({
      fix: { "a.js": `function wait(job) {\n  return job.limits.timeout ⟦||⇒??⟧ 30;\n}` },
      files: {
        "b.js": `
          const sources = "src/*";
          function first(job) {
            /* seconds */ return «job.limits.timeout ⟦||⇒??⟧ 30»;
          }
          function second(job) {
            return 1000
              * («job.limits.timeout ⟦||⇒??⟧ 30»);
          }
          /**
           * return job.limits.timeout || 30;
           */`,
      },
    });
  });
});
