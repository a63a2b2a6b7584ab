// What a reader of the open page would trip over, as a list of sentences.
() => {
  const faults = new Set();
  const article = document.querySelector("article.bd-article, main");
  for (const folded of article.querySelectorAll("details")) folded.open = true;

  const canvas = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const known = new Map();
  // Of colours that are painted over each other, by WCAG 2's formula.
  function luminance(colours) {
    const key = colours.join();
    if (!known.has(key)) {
      for (const colour of ["white", ...colours]) {
        canvas.fillStyle = colour;
        canvas.fillRect(0, 0, 1, 1);
      }
      const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data]
        .map((level) => level / 255)
        .map((level) => (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4));
      known.set(key, 0.2126 * r + 0.7152 * g + 0.0722 * b);
    }
    return known.get(key);
  }
  const behind = (element) =>
    element ? [...behind(element.parentElement), getComputedStyle(element).backgroundColor] : [];

  const texts = document.createTreeWalker(article, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const element = texts.currentNode.parentElement;
    const text = texts.currentNode.data.trim();
    if (!text || !element.checkVisibility({ opacityProperty: true, visibilityProperty: true })) continue;
    const layers = behind(element);
    const pair = [luminance(layers), luminance([...layers, getComputedStyle(element).color])];
    const contrast = (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05);
    if (contrast < 4.5) faults.add(`${element.tagName}.${element.className} has a contrast of ${contrast.toFixed(1)}`);
  }

  const surplus = document.documentElement.scrollWidth - document.documentElement.clientWidth;
  if (surplus > 0) faults.add(`the page scrolls sideways by ${surplus} pixels`);

  for (const name of article.querySelectorAll(".cell_output tbody tr:first-child th:last-of-type")) {
    if (name.offsetWidth > 0.65 * article.offsetWidth) faults.add(`"${name.innerText}" covers its table`);
  }
  return [...faults];
}
