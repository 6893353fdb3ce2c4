// The stretch of time that the Gantt chart and the curves show.

const CLOSEST = 1e-4; // of the whole

class Zoom {
  constructor(onChange) {
    Object.assign(this, { onChange, horizon: 1, folding: UNFOLDED, range: null, dragged: 0 });
  }

  get view() {
    return this.positions.map((position) => this.folding.time(position));
  }

  // Where the view lies on the axis. Zooming and dragging go by these, so that folds do not jump.
  get positions() {
    const [from, to] = (this.range ?? [0, this.horizon]).map((time) => this.folding.position(time));
    const length = Math.min(to - from, this.whole);
    const low = Math.max(Math.min(from, this.whole - length), 0);
    return [low, low + length];
  }

  get whole() {
    return this.folding.position(this.horizon);
  }

  get isWhole() {
    return this.range === null;
  }

  // Keeps in place the time that lies at this share of the view.
  scale(factor, share = 0.5) {
    const [low, high] = this.positions;
    const length = Math.max((high - low) / factor, CLOSEST * this.whole);
    const from = low + share * (high - low - length);
    this.set(length < 0.999 * this.whole ? [from, from + length] : null);
  }

  shift(share) {
    const [low, high] = this.positions;
    if (!this.isWhole) this.set([low, high].map((end) => end + share * (high - low)));
  }

  set(positions) {
    this.range = positions?.map((position) => this.folding.time(position)) ?? null;
    this.onChange();
  }

  // Drag to move, and pinch or Ctrl + wheel to zoom. A plain wheel still scrolls the page.
  follow(canvas) {
    const width = () => canvas.clientWidth - MARGIN.left - MARGIN.right;
    const share = (event) => Math.min(Math.max((event.offsetX - MARGIN.left) / width(), 0), 1);
    let grip = null;
    canvas.addEventListener("pointerdown", (event) => {
      grip = event.clientX;
      this.dragged = 0;
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("lostpointercapture", () => (grip = null));
    canvas.addEventListener("pointermove", (event) => {
      if (grip === null) return;
      this.dragged += Math.abs(grip - event.clientX);
      this.shift((grip - event.clientX) / width());
      grip = event.clientX;
    });
    canvas.addEventListener("dblclick", (event) => this.scale(2, share(event)));
    canvas.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.scale(Math.exp(-Math.min(Math.max(event.deltaY, -40), 40) / 100), share(event));
    }, { passive: false });
  }
}
