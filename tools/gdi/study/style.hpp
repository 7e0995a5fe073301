// The report's style sheet. The series' colours follow the palette of Okabe and Ito, which is safe for the
// colour-blind.
#pragma once

#include <string_view>

namespace gdi::study {

inline constexpr std::string_view kStyleSheet = R"css(
:root {
  color-scheme: light;
  --paper: #fff; --panel: #f5f6f8; --ink: #1b1f24; --faint: #565e69; --rule: #dfe2e7; --link: #005a9e;
  --good: #00674b; --bad: #a33c00; --bad-panel: #fdf0e8; --best: #dcecf8;
  --c0: #0072b2; --c1: #d55e00; --c2: #009e73; --c3: #c4669a; --c4: #333; --c5: #bf8400; --c6: #3a9ad1;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    color-scheme: dark;
    --paper: #14171b; --panel: #1d2127; --ink: #e6e9ed; --faint: #a3abb6; --rule: #333942; --link: #7cc4f0;
    --good: #55d1aa; --bad: #ffa36b; --bad-panel: #33231a; --best: #1c3a52;
    --c0: #3f9be0; --c1: #f07a2b; --c2: #1fbf92; --c3: #e093be; --c4: #e0e0e0; --c5: #f0c33c; --c6: #9ad6f7;
  }
}
* { box-sizing: border-box; }
body {
  max-width: 68rem; margin: 0 auto; padding: 2rem 1.25rem 4rem; background: var(--paper); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: break-word;
}
h1 { margin: 0; font-size: 1.75rem; line-height: 1.2; }
h2 { margin: 2.75rem 0 .5rem; padding-top: 1rem; border-top: 1px solid var(--rule); font-size: 1.25rem; }
#summary h2 { margin-top: 1.25rem; }
p { margin: .5rem 0; max-width: 52rem; }
a { color: var(--link); }
nav { display: flex; flex-wrap: wrap; gap: .15rem 1.1rem; margin-top: .75rem; font-size: .9rem; }
small, .note { color: var(--faint); font-size: .85rem; font-weight: 400; }
th small, td small { display: block; font-size: .78rem; }
bdi { overflow-wrap: anywhere; }
.findings { margin: .5rem 0; padding-left: 1.2rem; }
.good { color: var(--good); }
.bad { color: var(--bad); font-weight: 600; }
.best { margin-right: -.35rem; padding: .1rem .35rem; border-radius: .25rem; background: var(--best); font-weight: 700; }
.tag {
  padding: 0 .35rem; border: 1px dashed var(--faint); border-radius: .25rem; color: var(--faint); font-size: .75rem;
  font-weight: 400; white-space: nowrap;
}
.problem { max-width: none; padding: .5rem .8rem; border-left: 4px solid var(--bad); background: var(--bad-panel); }
.table { margin: 1rem 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: .88rem; font-variant-numeric: tabular-nums; }
caption, figcaption { padding-bottom: .25rem; font-size: .92rem; font-weight: 600; text-align: left; }
th, td { padding: .3rem .55rem; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: baseline; }
thead th { background: var(--panel); font-weight: 600; }
tbody th { width: 24%; min-width: 10rem; font-weight: 500; }
.figures td, .figures thead th + th { text-align: right; white-space: nowrap; }
.figures tbody th { width: 32%; }
.words td { min-width: 9rem; }
.facts th { width: 9rem; min-width: 6rem; color: var(--faint); }
.legend { display: flex; flex-wrap: wrap; gap: .15rem 1.25rem; max-width: none; margin-top: .75rem; font-size: .88rem; }
.swatch { width: 28px; height: 12px; margin-right: .4rem; overflow: visible; }
.charts { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 1rem 2rem; margin: 1rem 0; }
figure { margin: 0; }
figure svg { display: block; width: 100%; }
svg text { fill: var(--faint); font-size: 12px; paint-order: stroke; stroke: var(--paper); stroke-width: 3px; }
svg .name { fill: var(--ink); }
svg .middle { text-anchor: middle; }
svg .end { text-anchor: end; }
.grid { stroke: var(--rule); }
.base { stroke: var(--faint); stroke-width: .6; }
.line { fill: none; stroke: currentColor; stroke-width: 2; stroke-linejoin: round; }
.mark { fill: currentColor; stroke: currentColor; stroke-width: 1.4; }
.bars { fill: currentColor; stroke: currentColor; stroke-width: .5; }
.emulated .line { stroke-dasharray: 5 4; }
.emulated .mark { fill: var(--paper); }
.emulated .bars { fill-opacity: .25; }
.s0 { color: var(--c0); } .s1 { color: var(--c1); } .s2 { color: var(--c2); } .s3 { color: var(--c3); }
.s4 { color: var(--c4); } .s5 { color: var(--c5); } .s6 { color: var(--c6); }
@media screen and (max-width: 46rem) {
  .charts { grid-template-columns: minmax(0, 1fr); }
}
@page { margin: 14mm; }
@media print {
  :root { font-size: 12px; }
  body { max-width: none; padding: 0; font-size: 1rem; print-color-adjust: exact; }
  nav { display: none; }
  .table { overflow: visible; }
  .table, figure, tr, p { break-inside: avoid; }
  table { font-size: .82rem; }
  h2 { margin-top: 1.5rem; }
  h2, h2 + p, .legend { break-after: avoid; }
  th, td { padding: .2rem .35rem; }
  .words td { min-width: 0; }
}
)css";

}  // namespace gdi::study
