/** The name that Echofix writes, and what other tools and people write for the same thing. */
export type Vocabulary = ReadonlyMap<string, string>;

/** Drops letter case, emoji, numbering, punctuation and a remark in brackets. */
export const normalName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[(（].*/, "")
    .replace(/^\s*\d+[.)、]/, "")
    .replace(/[^\p{L}\p{N}#]+/gu, "");

const vocabulary = (names: Record<string, string>): Vocabulary =>
  new Map(
    Object.entries(names).flatMap(([name, others]) =>
      [name, ...others.split(", ")].filter(Boolean).map((other) => [normalName(other), name] as const),
    ),
  );

/** In the order of a new file. */
const SECTION_NAMES = {
  "Current Focus": "focus, 当前焦点, текущий фокус, foco atual, foco actual",
  Symptoms: "symptom, 症状, 现象, симптомы, síntomas, sintomas, symptômes, symptome",
  Hypotheses: "hypotheses tested, 假设列表, гипотезы, hipótesis, hipóteses, hypothèses, hypothesen",
  Eliminated: "eliminated hypotheses, ruled out, 已排除, 排除, исключено, descartado, eliminado, ausgeschlossen",
  Evidence: "evidence log, 证据, доказательства, evidencia, evidências, preuves, belege",
  Whys: "5 whys, five whys",
  "Fix Attempts": "",
  Echoes: "",
  Decisions: "",
  "Hand-off": "",
  Resolution: "解决方案, решение, resolución, resolução, résolution, lösung",
  "Earlier text": "",
};
export type SectionName = keyof typeof SECTION_NAMES;
export const SECTION_ORDER = Object.keys(SECTION_NAMES) as SectionName[];
const SECTIONS = vocabulary(SECTION_NAMES);

export const sectionNamed = (title: string): SectionName | undefined =>
  SECTIONS.get(normalName(title)) as SectionName | undefined;

const only = (names: string): Record<string, string> => Object.fromEntries(names.split(" ").map((name) => [name, ""]));

export const META = vocabulary({
  status: "状态, статус, estado",
  trigger: "symptom",
  created: "date, date created, started",
  updated: "last updated",
  ...only("title severity priority category environment track depth diagnose_only goal outcome echofix_format"),
  ...only("changed_before filed_from"),
});

export const LABELS: Record<SectionName, Vocabulary> = {
  "Current Focus": vocabulary({
    hypothesis: "假设, гипотеза",
    test: "测试",
    expecting: "",
    next_action: "next step, next steps, 下一步",
  }),
  Symptoms: vocabulary({
    expected:
      "expected behavior, expected behaviour, expected result, 预期, 期望, 预期行为, 期望行为, ожидалось, esperado, attendu, erwartet",
    actual:
      "actual behavior, actual behaviour, actual result, observed, 实际, 实际行为, фактически, atual, obtenu, tatsächlich",
    errors: "error, error message, error messages, 错误, 错误信息, ошибки, errores, erros, erreurs, fehler",
    reproduction:
      "reproduction steps, steps to reproduce, repro, 复现, 复现步骤, 重现步骤, воспроизведение, reprodução",
    started: "timeline, 时间线",
    reproduction_command: "",
  }),
  Hypotheses: vocabulary({
    id: "#, no",
    claim: "hypothesis, 假设",
    status: "result, verdict, 状态",
    evidence: "证据",
    ...only("prediction test likelihood category expression at round"),
  }),
  Eliminated: vocabulary({ hypothesis: "假设", evidence: "reason, 证据, 原因", timestamp: "", id: "" }),
  Evidence: vocabulary({
    timestamp: "time, 时间",
    checked: "检查",
    found: "finding, observation, 发现",
    implication: "conclusion, 结论",
    ...only("id supports refutes strength location commit dirty fingerprint gate_check gate_result attempt"),
  }),
  Whys: vocabulary(only("evidence necessary id")),
  "Fix Attempts": vocabulary(only("files base commit outcome reason scope_approved id")),
  Echoes: vocabulary(only("finding location attempt status reason")),
  Decisions: vocabulary(only("timestamp decision stage reason missing rounds failed_fixes")),
  "Hand-off": vocabulary({}),
  "Earlier text": vocabulary({}),
  Resolution: vocabulary({
    root_cause: "cause, root cause analysis, 根因, 根本原因, причина, causa raíz, causa raiz, ursache",
    fix: "fix applied, solution, 修复, 修复方案, исправление, correção",
    verification: "验证, проверка, verificação, verificación",
    files_changed: "files modified, changed files, 修改文件, 变更文件",
    ...only("explains_symptoms plan_files plan_confidence plan_base prevention"),
    ...only("broken_invariant first_side_effect trigger_or_cause correction_or_workaround"),
  }),
};
