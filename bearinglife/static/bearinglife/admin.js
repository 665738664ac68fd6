// Select2 hides the labelled <select> behind a box of its own, which has no name.
function nameChoiceBoxes() {
  for (const select of document.querySelectorAll("select.select2-hidden-accessible")) {
    const label = select.labels[0];
    const box = select.nextElementSibling.querySelector("[role=combobox]");
    const value = box.querySelector(".select2-selection__rendered");
    label.id = `${select.id}_label`;
    box.setAttribute("aria-labelledby", `${label.id} ${value.id}`);
    value.setAttribute("aria-labelledby", label.id);
  }
}

if (window.django?.jQuery) {
  django.jQuery(nameChoiceBoxes);
  document.addEventListener("formset:added", () => setTimeout(nameChoiceBoxes));
  django.jQuery(document).on("select2:open", (event) => {
    const box = event.target.nextElementSibling.querySelector("[role=combobox]");
    box.setAttribute("aria-controls", `select2-${event.target.id}-results`);
    document.getElementById(box.getAttribute("aria-controls")).setAttribute("aria-label", "Choices");
    const search = document.querySelector(".select2-container--open .select2-search__field");
    search.setAttribute("aria-label", "Search");
    search.focus();
  });
}

// The admin's forms skip the browser's checks, and a half-typed time or number would be sent as blank.
document.addEventListener("submit", (event) => {
  const unreadable = [...event.target.elements].find((field) => field.validity?.badInput);
  if (unreadable) {
    event.preventDefault();
    unreadable.closest("details")?.setAttribute("open", "");
    unreadable.reportValidity();
  }
});
