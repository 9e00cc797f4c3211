// Each element with `data-steps` lists its changes, as "3:active 4:standing". Its present state
// goes into `data-state`, which the style sheet reads.
"use strict";
{
  const KEYS = { ArrowLeft: "previous", ArrowRight: "next", Home: "first", End: "last" };

  // A picture or table that is wider than the screen follows the step.
  const reveal = (box) => {
    const active = [...box.querySelectorAll('[data-state="active"]:not(th)')].pop();
    if (!active) return;
    const frame = box.getBoundingClientRect(), spot = active.getBoundingClientRect();
    const covered = box.querySelector('th[scope="row"]')?.offsetWidth ?? 0;
    if (spot.left < frame.left + covered || spot.right > frame.right)
      box.scrollLeft += (spot.left + spot.right - frame.left - covered - frame.right) / 2;
  };

  const start = (section) => {
    const last = Number(section.dataset.count) - 1;
    const timelines = [...section.querySelectorAll("[data-steps]")].map((element) => [
      element,
      element.dataset.steps.split(" ").map((change) => change.split(":")),
    ]);
    let step = 0;
    const go = (where) => {
      const wanted = { first: 0, previous: step - 1, next: step + 1, last }[where];
      step = Math.max(0, Math.min(wanted, last));
      for (const [element, changes] of timelines) {
        const state = changes.findLast(([from]) => Number(from) <= step)?.[1] ?? "";
        if (element.dataset.state !== state) element.dataset.state = state;
      }
      section.querySelector("output").textContent = `Step ${step + 1} of ${last + 1}`;
      for (const button of section.querySelectorAll("button")) {
        const forward = ["next", "last"].includes(button.dataset.go);
        button.setAttribute("aria-disabled", step === (forward ? last : 0));
      }
      section.querySelectorAll(".picture, .table").forEach(reveal);
    };
    for (const button of section.querySelectorAll("button"))
      button.addEventListener("click", () => go(button.dataset.go));
    go("first");
    return go;
  };

  const steppers = new Map([...document.querySelectorAll(".stepper")].map((s) => [s, start(s)]));

  // The keys move the sentence that has the focus, or else the first one on the screen.
  addEventListener("keydown", (event) => {
    if (!KEYS[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    const visible = [...steppers.keys()].filter((section) => {
      const box = section.getBoundingClientRect();
      return box.bottom > 0 && box.top < innerHeight;
    });
    const section = visible.find((each) => each.contains(document.activeElement)) ?? visible[0];
    if (!section) return;
    event.preventDefault();
    steppers.get(section)(KEYS[event.key]);
  });
}
