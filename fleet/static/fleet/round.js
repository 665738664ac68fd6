const sheet = document.querySelector("form.round");
if (sheet) {
  let unsaved = "unsaved" in sheet.dataset;
  sheet.addEventListener("input", () => (unsaved = true));
  sheet.addEventListener("submit", () => (unsaved = false));
  // A search or a link to the next page would drop a round's worth of typing.
  addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

  // Enter goes on to the next meter, as on a paper sheet, and saves only from the last.
  const meters = [...sheet.querySelectorAll(".entry input")];
  meters.slice(0, -1).forEach((meter, index) => {
    meter.enterKeyHint = "next";
    meter.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      meters[index + 1].focus();
    });
  });
}
