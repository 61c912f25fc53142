// Checks numbers and choices on the page, by the same rules as Exercises.check.
(() => {
  function judgeNumber(text, rules) {
    const plain = text.trim().replace("\u2212", "-").replace(",", ".");
    const percent = plain.endsWith("%");
    const digits = percent ? plain.slice(0, -1).trim() : plain;
    if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(digits)) return [false, rules.unreadable];
    const value = Number(digits) / (percent ? 100 : 1);
    const near = (target, tolerance) => Math.abs(value - target) <= tolerance * Math.abs(target);
    const found = rules.targets.findIndex(([, target]) => near(target, rules.tolerance));
    if (found >= 0) return [found === 0, rules.targets[found][0]];
    return [false, near(rules.targets[0][1], 4 * rules.tolerance) ? rules.close : rules.wrong];
  }

  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (!form.matches(".quiz")) return;
    event.preventDefault();
    const rules = JSON.parse(form.dataset.rules);
    const answer = new FormData(form).get("answer") ?? "";
    const feedback = form.querySelector(".quiz-feedback");
    if (!answer.trim()) {
      [feedback.dataset.status, feedback.textContent] = ["open", "Still open."];
      return;
    }
    const [passed, message] = rules.replies ? rules.replies[answer] : judgeNumber(answer, rules);
    [feedback.dataset.status, feedback.textContent] = [passed ? "right" : "not yet", message];
  });
})();
