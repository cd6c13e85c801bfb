//! Arbitrary paths through the fitter.

#![no_main]

use arbitrary::Arbitrary;
use tautline::{EncodeOptions, Fit, Tolerance};

#[derive(Arbitrary, Debug)]
struct Case {
    junctions: bool,
    /// In sixteenths of a pixel, less one.
    tolerance: u8,
    stroke_width: Option<u8>,
    commands: Vec<Command>,
}

#[derive(Arbitrary, Debug)]
enum Command {
    Move(Step),
    Line(Step),
    Quadratic([Step; 2]),
    Smooth([Step; 2]),
    Cubic([Step; 3]),
    Close,
}

/// Small integers make repeated and collinear points likely, at scales from 1/1024 to 32.
#[derive(Arbitrary, Debug)]
struct Step {
    x: i8,
    y: i8,
    scale: u8,
}

impl Command {
    fn data(&self) -> String {
        let (letter, steps): (char, &[Step]) = match self {
            Self::Move(step) => ('m', std::slice::from_ref(step)),
            Self::Line(step) => ('l', std::slice::from_ref(step)),
            Self::Quadratic(steps) => ('q', steps),
            Self::Smooth(steps) => ('s', steps),
            Self::Cubic(steps) => ('c', steps),
            Self::Close => ('z', &[]),
        };
        let pair = |step: &Step| {
            let scale = f64::from(1u32 << (step.scale % 16)) / 1024.0;
            format!(" {} {}", f64::from(step.x) * scale, f64::from(step.y) * scale)
        };
        format!("{letter}{}", steps.iter().map(pair).collect::<String>())
    }
}

libfuzzer_sys::fuzz_target!(|case: Case| {
    tautline_fuzz::allow_caught_panics();
    let data: String = case.commands.iter().take(40).map(Command::data).collect();
    let pen = case.stroke_width.map(|width| format!(r#"stroke="red" stroke-width="{width}""#));
    let svg = format!(
        r#"<svg width="200" height="200"><path d="M100 100{data}" {}/></svg>"#,
        pen.unwrap_or_default()
    );
    let mut options = EncodeOptions::default();
    options.fit = if case.junctions { Fit::Junctions } else { Fit::Compact };
    options.tolerance = Tolerance::units((f64::from(case.tolerance) + 1.0) / 16.0).ok();
    tautline_fuzz::encode(svg.as_bytes(), &options).expect("every path is accepted");
});
