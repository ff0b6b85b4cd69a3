// Show only the fields that the chosen market and type of dispute ask for. Without this script, all are shown.
const form = document.querySelector("form.sheet");

function update() {
  for (const [attribute, chosen] of [["types", form.dispute_type.value], ["markets", form.market.value]]) {
    for (const element of form.querySelectorAll(`[data-${attribute}]`)) {
      (element.closest(".field") ?? element).hidden = !element.dataset[attribute].split(" ").includes(chosen);
    }
  }
}

form.addEventListener("change", update);
update();
