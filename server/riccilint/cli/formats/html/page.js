// Typesets the formulas and works the filters. Without it, the page shows marked source.
(() => {
  "use strict";
  const MARKS = ["mark-fault", "mark-related", "mark-mended"];
  const FINDINGS_AT_A_TIME = 25;
  const OPTIONS = {
    strict: "ignore",
    maxSize: 10,
    maxExpand: 100000,
    trust: (context) => context.command === "\\htmlClass" && MARKS.includes(context.class),
  };
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const findings = all(".finding");
  const waiting = [...findings];

  function typeset(element) {
    const result = document.createElement("span");
    try {
      katex.render(element.dataset.tex, result, OPTIONS);
    } catch {
      return false;
    }
    // KaTeX puts the space that follows a mark within it.
    for (const space of all(".enclosing > .mspace:last-child", result)) space.parentNode.after(space);
    if (element.textContent) element.title = element.textContent;
    element.replaceChildren(result);
    element.classList.add("typeset");
    element.hidden = false;
    return true;
  }

  function typesetFinding(finding) {
    all("[data-tex]", finding).forEach(typeset);
    const source = finding.querySelector(".spare");
    if (source && finding.querySelector(":scope > .typeset")) source.open = false;
  }

  // The style sheet shrinks a formula to its box, on screen and on paper, given its width in ems.
  function fit(formulas) {
    const ems = formulas.map((formula) => {
      const widths = all(".katex-html > *", formula).map((piece) => piece.offsetWidth);
      return Math.max(...widths) / parseFloat(getComputedStyle(formula.firstChild).fontSize);
    });
    formulas.forEach((formula, at) => ems[at] > 0 && formula.style.setProperty("--ems", ems[at]));
    const offsets = formulas.map(offsetOfMark);
    formulas.forEach((formula, at) => (formula.scrollLeft += offsets[at]));
  }

  function offsetOfMark(formula) {
    const mark = formula.querySelector(".mark-fault, .mark-mended")?.getBoundingClientRect();
    const box = formula.getBoundingClientRect();
    if (!mark || mark.right <= box.right) return 0;
    return mark.left - box.left - Math.max((box.width - mark.width) / 2, 16);
  }

  function typesetNext(count) {
    const batch = waiting.splice(0, count);
    batch.forEach(typesetFinding);
    fit(batch.flatMap((finding) => all(".formula.typeset", finding)));
  }

  async function typesetAll() {
    await Promise.allSettled([...document.fonts].map((font) => font.load()));
    while (waiting.length) {
      typesetNext(FINDINGS_AT_A_TIME);
      await new Promise((resume) => setTimeout(resume));
    }
    document.body.classList.add("ready");
  }

  function filter() {
    const choices = all("#filters select").filter((select) => select.value);
    const wasHidden = findings.filter((finding) => finding.hidden);
    for (const finding of findings) {
      finding.hidden = choices.some((select) => finding.dataset[select.name] !== select.value);
    }
    for (const group of all(".group")) group.hidden = !group.querySelector(".finding:not([hidden])");
    fit(wasHidden.flatMap((finding) => all(".formula.typeset", finding)));
    const shown = findings.filter((finding) => !finding.hidden).length;
    document.getElementById("shown").value = choices.length ? `${shown} of ${findings.length}` : "";
    document.getElementById("filters").classList.toggle("active", choices.length > 0);
  }

  for (const filters of all("#filters")) {
    filters.hidden = false;
    filters.addEventListener("change", filter);
  }
  addEventListener("beforeprint", () => typesetNext(waiting.length));
  typesetAll();
})();
