/** The CSS of the viewer and its screens. A page sets the colours `--accent` and `--muted`. */
export const VIEWER_STYLE = `
.st-viewer { display: grid; grid-template-columns: minmax(0, 1fr); gap: 8px; font-size: 14px }
.st-viewer[hidden], .st-viewer [hidden], .st-screen[hidden] { display: none !important }
.st-controls { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 8px 24px }
.st-group, .st-viewer label, .st-slider { display: flex; align-items: center; gap: 6px 8px }
.st-group { flex-wrap: wrap }
.st-group > label + label { margin-left: 6px }
.st-slider { flex: 1 1 270px; white-space: nowrap }
.st-slider > * { flex: none }
.st-slider [type=range] { flex: 1; width: 0; accent-color: var(--accent) }
.st-readout { min-width: 5.2em; font-variant-numeric: tabular-nums }
.st-viewer :is(select, button, [type=number]) { box-sizing: border-box; height: 32px; padding: 0 6px; border: 1px solid #b9c3ce; border-radius: 6px; background: white; color: inherit; font: inherit }
.st-viewer select { max-width: 11em }
.st-viewer [type=number] { width: 5.4em; appearance: textfield }
.st-viewer ::-webkit-inner-spin-button { display: none }
.st-viewer [aria-invalid=true] { border-color: #c42b1c; background: #fdefed }
.st-viewer .st-play { width: 5em; border-color: var(--accent); color: var(--accent); font-weight: 600; cursor: pointer }
.st-screens { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr)); gap: 12px }
.st-screens.st-wide { grid-template-columns: minmax(0, 1fr) }
.st-screen { min-width: 0; margin: 4px 0 0 }
.st-screen figcaption { width: auto; color: inherit; font-size: 14px; text-align: center; overflow-wrap: anywhere }
.st-stage { position: relative; overflow: hidden; border-radius: 6px; outline-offset: -2px; user-select: none }
.st-stage canvas { position: absolute; width: 100% }
.st-overlay { position: relative }
.st-overlay > svg { display: block; width: 100% }
.st-body { cursor: grab; touch-action: pan-y pinch-zoom }
.st-body:active { cursor: grabbing }
`;
