// One button opens every model answer, for reading or for printing, and closes them again.
document.addEventListener("click", ({ target }) => {
  if (!target.matches("button.unfold")) return;
  const open = target.classList.toggle("opened");
  for (const answer of document.querySelectorAll("details.model-answer")) answer.open = open;
  target.textContent = open ? "Close them all" : "Open them all";
});
