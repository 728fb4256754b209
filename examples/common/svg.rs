//! A page of lines, dots and text. Coordinates are pixels, with y down.

use super::Vec2;

pub const INK: &str = "#16263f";
pub const FAINT: &str = "#9aa5b4";
pub const WARM: &str = "#e2603b";
pub const COOL: &str = "#1b93a3";

pub struct Svg {
    size: Vec2,
    elements: Vec<String>,
}

impl Svg {
    pub fn new(width: f64, height: f64) -> Self {
        Self { size: Vec2::new(width, height), elements: Vec::new() }
    }

    /// Polylines of one colour and width.
    pub fn lines<L: AsRef<[Vec2]>>(&mut self, lines: impl IntoIterator<Item = L>, colour: &str, width: f64) {
        let path: String = lines.into_iter().map(|line| path(line.as_ref())).collect();
        self.elements.push(format!(r#"<path d="{path}" stroke="{colour}" stroke-width="{width}"/>"#));
    }

    /// A polygon, filled faintly.
    pub fn tint(&mut self, outline: &[Vec2], colour: &str) {
        self.elements.push(format!(r#"<path d="{}" fill="{colour}" opacity=".07"/>"#, path(outline)));
    }

    pub fn dot(&mut self, at: Vec2, radius: f64, colour: &str) {
        let circle = format!(r#"cx="{:.1}" cy="{:.1}" r="{radius}""#, at.x, at.y);
        self.elements.push(format!(r#"<circle {circle} fill="white" stroke="{colour}" stroke-width="1.3"/>"#));
    }

    /// Text centred on `at`. Whatever it holds, it stays text.
    pub fn text(&mut self, at: Vec2, size: f64, colour: &str, text: &str) {
        let text: String = text.chars().map(escaped).collect();
        let place = format!(r#"x="{:.0}" y="{:.0}" font-size="{size}""#, at.x, at.y);
        self.elements.push(format!(r#"<text {place} fill="{colour}">{text}</text>"#));
    }

    pub fn finish(self) -> String {
        let (width, height) = (self.size.x, self.size.y);
        let start = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}""#
        );
        let style = r#"fill="none" stroke-linecap="round" stroke-linejoin="round" font-family="sans-serif""#;
        let page = r#"<rect width="100%" height="100%" fill="white"/>"#;
        format!("{start} {style} text-anchor=\"middle\">\n{page}\n{}\n</svg>\n", self.elements.join("\n"))
    }
}

fn path(line: &[Vec2]) -> String {
    let points: Vec<String> = line.iter().map(|point| format!("{:.1} {:.1}", point.x, point.y)).collect();
    format!("M{}", points.join(" "))
}

fn escaped(character: char) -> String {
    match character {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        // XML has no way to write these.
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.into(),
        other => other.into(),
    }
}

#[test]
fn names_stay_text() {
    let mut svg = Svg::new(1.0, 1.0);
    svg.text(Vec2::zeros(), 1.0, INK, "a<b>&\u{1}");
    assert!(svg.finish().contains(">a&lt;b&gt;&amp;\u{fffd}</text>"));
}
