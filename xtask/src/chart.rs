//! Draws the benchmarks' ratios as SVG: a row for each program, on a logarithmic axis.

use crate::page::GENERATED_MARK;
use crate::programs::{ENGINES, Row, mean_ratio};

const WIDTH: f64 = 720.0;
const LEFT: f64 = 130.0;
const RIGHT: f64 = WIDTH - 30.0;
const TOP: f64 = 64.0;
const ROW_HEIGHT: f64 = 22.0;
/// For the engines after GHC. Shapes differ as well as colours, for readers who cannot tell those apart.
const MARKS: [(&str, &str); 3] = [
    ("#0072b2", "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0"),
    ("#009e73", "m-4.5-4.5h9v9h-9z"),
    ("#d55e00", "m0-6l6 10h-12z"),
];

fn mark(series: usize, x: f64, y: f64) -> String {
    let (colour, shape) = MARKS[series];
    format!("<path d=\"M{x:.1} {y:.1}{shape}\" fill=\"{colour}\" fill-opacity=\"0.85\"/>\n")
}

fn text(x: f64, y: f64, anchor: &str, content: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\">{content}</text>\n", y + 4.0)
}

fn line((x1, y1): (f64, f64), (x2, y2): (f64, f64), colour: &str) -> String {
    format!("<path d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\" stroke=\"{colour}\"/>\n")
}

pub fn draw(rows: &[Row]) -> String {
    let series = || 1..ENGINES.len();
    let mut lines: Vec<(&str, Vec<f64>)> = rows
        .iter()
        .map(|row| (row.name.as_str(), series().map(|engine| row.ratio(engine)).collect()))
        .collect();
    lines.push(("geometric mean", series().map(|engine| mean_ratio(rows, engine)).collect()));
    let powers = || lines.iter().flat_map(|(_, ratios)| ratios).map(|ratio| ratio.log2());
    let (low, high) = (powers().fold(-1.0, f64::min).floor(), powers().fold(1.0, f64::max).ceil());
    let x = |power: f64| LEFT + (RIGHT - LEFT) * (power - low) / (high - low);
    let bottom = TOP + ROW_HEIGHT * lines.len() as f64;

    let mut svg = format!(
        "{GENERATED_MARK}\n<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {0}\" width=\"{WIDTH}\" font-family=\"sans-serif\" \
         font-size=\"13\" fill=\"#222\">\n<rect width=\"{WIDTH}\" height=\"{0}\" fill=\"#fff\"/>\n",
        bottom + 34.0
    );
    svg += &text(LEFT, 16.0, "start", "CPU time divided by that of ghc -O2 (less is faster)");
    for (index, (_, name)) in ENGINES[1..].iter().enumerate() {
        let left = LEFT + 6.0 + 150.0 * index as f64;
        svg += &(mark(index, left, 42.0) + &text(left + 12.0, 42.0, "start", name));
    }
    for power in (low as i32..=high as i32).map(f64::from) {
        svg += &line((x(power), TOP), (x(power), bottom), if power == 0.0 { "#222" } else { "#ccc" });
        svg += &text(x(power), bottom + 14.0, "middle", &format!("{}×", power.exp2()));
    }
    for (index, (name, ratios)) in lines.iter().enumerate() {
        let y = TOP + ROW_HEIGHT * (index as f64 + 0.5);
        svg += &(line((LEFT, y), (RIGHT, y), "#eee") + &text(LEFT - 12.0, y, "end", name));
        svg.extend(ratios.iter().enumerate().map(|(series, ratio)| mark(series, x(ratio.log2()), y)));
    }
    svg + "</svg>\n"
}
