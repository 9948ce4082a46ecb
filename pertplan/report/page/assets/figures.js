// Draw the plotly figures one at a time, so that the page answers while they come.

const PAPER = { width: 1020, height: 620 };
const frames = [...document.querySelectorAll(".figure")];
const figures = JSON.parse(byId("figure-data").textContent);

async function drawFigures() {
  for (const [number, { data, layout }] of figures.entries()) {
    await new Promise((resume) => setTimeout(resume));
    await Plotly.newPlot(frames[number], data, { ...layout, dragmode: false }, { displayModeBar: false, responsive: !layout.width });
  }
  document.body.dataset.ready = "";
}

// On paper each figure is scaled to fit a page.
addEventListener("beforeprint", () => frames.forEach((frame) => {
  const { width, height } = frame.querySelector(".main-svg")?.getBoundingClientRect() ?? PAPER;
  frame.parentElement.style.flex = "none";
  Object.assign(frame.style, { width: `${width}px`, zoom: Math.min(1, (width < 700 ? 495 : PAPER.width) / width, Math.max(0.5, PAPER.height / height)) });
}));
addEventListener("afterprint", () => frames.forEach((frame) => {
  frame.parentElement.style.flex = frame.style.width = frame.style.zoom = "";
}));
drawFigures();
