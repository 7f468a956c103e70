//! Colours that suit colour-blind readers, and pens that stay distinct in grey.

use plotters::style::RGBColor;

pub(crate) const PAPER: RGBColor = RGBColor(255, 255, 255);
pub(crate) const INK: RGBColor = RGBColor(26, 30, 36);
pub(crate) const MUTED: RGBColor = RGBColor(88, 96, 108);
pub(crate) const SILVER: RGBColor = RGBColor(165, 172, 182);
pub(crate) const GRID: RGBColor = RGBColor(226, 229, 234);

// From Okabe and Ito's set.
pub(crate) const BLUE: RGBColor = RGBColor(0, 114, 178);
pub(crate) const VERMILION: RGBColor = RGBColor(213, 94, 0);
pub(crate) const GREEN: RGBColor = RGBColor(0, 158, 115);
pub(super) const PURPLE: RGBColor = RGBColor(204, 121, 167);
pub(crate) const ORANGE: RGBColor = RGBColor(230, 159, 0);

/// How a line is drawn. Sizes are in pixels.
#[derive(Clone, Copy)]
pub(crate) struct Pen {
    pub colour: RGBColor,
    pub width: f64,
    /// Dash, gap, dash, …; none for a solid line.
    pub dashes: &'static [f64],
}

impl Pen {
    /// For the curves of one plot, in order. No two share a colour or a dash.
    pub const SERIES: [Self; 6] = [
        Self::solid(BLUE, 2.0),
        Self::solid(VERMILION, 2.0).dashed(&[8.0, 3.0]),
        Self::solid(GREEN, 2.0).dashed(&[2.0, 2.0]),
        Self::solid(INK, 1.6).dashed(&[9.0, 2.5, 2.0, 2.5]),
        Self::solid(PURPLE, 2.0).dashed(&[4.0, 3.5]),
        Self::solid(ORANGE, 2.0).dashed(&[12.0, 2.0, 2.0, 2.0, 2.0, 2.0]),
    ];
    /// For the value that a curve is measured against.
    pub const DATUM: Self = Self::solid(MUTED, 1.0);

    pub const fn solid(colour: RGBColor, width: f64) -> Self {
        Self { colour, width, dashes: &[] }
    }

    pub const fn dashed(self, dashes: &'static [f64]) -> Self {
        Self { dashes, ..self }
    }

    pub const fn with_width(self, width: f64) -> Self {
        Self { width, ..self }
    }
}

/// The colour a `share` of the way from `from` to `to`.
pub(super) fn blend(from: RGBColor, to: RGBColor, share: f64) -> RGBColor {
    let mix = |a: u8, b: u8| (f64::from(a) + (f64::from(b) - f64::from(a)) * share).round() as u8;
    RGBColor(mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2))
}

/// Dark blue at −1, through white, to dark red at 1.
pub(super) fn diverging(position: f64) -> RGBColor {
    const WARM: [RGBColor; 5] = [
        RGBColor(255, 248, 242),
        RGBColor(250, 200, 168),
        RGBColor(230, 126, 92),
        RGBColor(184, 44, 46),
        RGBColor(98, 4, 30),
    ];
    const COLD: [RGBColor; 5] = [
        RGBColor(243, 249, 253),
        RGBColor(184, 216, 236),
        RGBColor(100, 164, 206),
        RGBColor(36, 104, 172),
        RGBColor(8, 44, 96),
    ];
    shade(if position < 0.0 { COLD } else { WARM }, position.abs())
}

/// Dark violet at 0, through green, to yellow at 1. It grows lighter all the way, so it also reads in grey.
pub(crate) fn sequential(position: f64) -> RGBColor {
    const RAMP: [RGBColor; 5] = [
        RGBColor(62, 28, 104),
        RGBColor(56, 90, 150),
        RGBColor(34, 148, 142),
        RGBColor(104, 200, 96),
        RGBColor(250, 230, 50),
    ];
    shade(RAMP, position)
}

fn shade(ramp: [RGBColor; 5], position: f64) -> RGBColor {
    let along = position.min(1.0) * 4.0;
    let index = (along as usize).min(3);
    blend(ramp[index], ramp[index + 1], along - index as f64)
}
