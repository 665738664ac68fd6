// The forms that answer as one types. All arithmetic but the change of unit is the server's.
(() => {
  const form = document.querySelector("[data-live]");
  const units = form.elements.unit;
  const knPer = (unit) => Number(units.dataset.unitSizes.split(" ")[[...units.options].findIndex((o) => o.value === unit)]);

  function convert(input, from, to) {
    const typed = Number(input.value);
    if (!input.value.trim() || !Number.isFinite(typed)) return;
    // Going on from the unrounded force brings back exactly what was typed when the unit is changed back.
    const kn = input.value === input.dataset.shown ? Number(input.dataset.kn) : typed * knPer(from);
    input.value = input.dataset.shown = String(Number((kn / knPer(to)).toPrecision(7)));
    input.dataset.kn = kn;
  }

  units?.addEventListener("input", () => {
    form.querySelectorAll("[data-force]").forEach((input) => convert(input, units.dataset.typedIn, units.value));
    form.querySelectorAll("[data-unit]").forEach((label) => (label.textContent = units.value));
    units.dataset.typedIn = units.value;
  });

  form.addEventListener("htmx:configRequest", ({ detail }) => {
    for (const input of form.querySelectorAll("input[name], select[name]")) {
      const switchedOff = input.closest("[data-for]") && getComputedStyle(input.closest("[data-for]")).display === "none";
      if (switchedOff || input.value === "") detail.formData.delete(input.name);
    }
  });

  // Only the messages are taken from the answer's form, so that the caret and what is being typed stay put.
  function showErrors(page) {
    for (const input of form.querySelectorAll(".field :is(input, select)[id]")) {
      const fresh = page.getElementById(input.id);
      const errors = page.getElementById(`${input.id}_error`);
      document.getElementById(`${input.id}_error`)?.remove();
      for (const name of ["aria-invalid", "aria-describedby"]) {
        if (fresh?.hasAttribute(name)) input.setAttribute(name, fresh.getAttribute(name));
        else input.removeAttribute(name);
      }
      if (errors) {
        input.after(errors);
        input.closest("details")?.setAttribute("open", "");
      }
    }
  }

  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (!detail.shouldSwap) return;
    const page = new DOMParser().parseFromString(detail.xhr.responseText, "text/html");
    if (page.getElementById("result")) return showErrors(page);
    detail.shouldSwap = false; // Signed out: a plain visit leads to the sign-in page and back.
    form.submit();
  });

  // On a slow line one can type before anything listens. htmx has started by now, as its script comes first.
  document.addEventListener("DOMContentLoaded", () => {
    const served = form.cloneNode(true);
    served.reset();
    const query = (each) => String(new URLSearchParams(new FormData(each)));
    if (query(served) === query(form)) return;
    const changed = units && units.value !== units.dataset.typedIn ? units : form;
    changed.dispatchEvent(new Event("input", { bubbles: true }));
  });

  // The last result must not stand beside inputs that it does not belong to.
  for (const failure of ["htmx:sendError", "htmx:responseError", "htmx:timeout"]) {
    form.addEventListener(failure, () => {
      document.querySelector("[data-offline]").hidden = false;
      document.getElementById("gist").textContent = "No result: the service did not answer.";
    });
  }
})();
