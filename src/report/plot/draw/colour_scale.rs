//! The deviation map's shades, and the bar that explains them.

use plotters::style::RGBColor;

use super::axis::{number, round_step};
use super::canvas::Canvas;
use super::lettering::Font;
use super::palette::{Pen, diverging};

/// Up to this deviation the ticks are even, dB.
const EVEN_UP_TO: f64 = 8.0;
/// The scale reaches at least this far, so that a design that is nearly ideal looks it, dB.
const LEAST_REACH: f64 = 2.0;
/// On each side of 0 dB.
const MOST_TICKS: usize = 9;
/// Between two ticks.
const SHADES: i32 = 5;

/// Shades for the deviation, the same on both sides of 0 dB.
#[derive(PartialEq)]
pub(crate) struct ColourScale {
    /// From 0 dB upwards.
    ticks: Vec<f64>,
}

impl ColourScale {
    /// A scale that reaches `worst` dB. Its steps widen outwards if that is large, so that a
    /// resonance does not wash out the rest.
    pub fn reaching(worst: f64) -> Self {
        let worst = worst.clamp(LEAST_REACH, 1e4);
        let is_even = worst <= EVEN_UP_TO;
        let mut ticks = vec![if is_even { round_step(worst / 8.0) } else { 0.5 }];
        while let Some(&last) = ticks.last().filter(|last| **last < worst) {
            ticks.push(if is_even { last + ticks[0] } else { round_step(1.5 * last) });
        }
        Self { ticks: [&[0.0], &ticks[ticks.len().saturating_sub(MOST_TICKS)..]].concat() }
    }

    /// The number of shades on one side.
    pub fn depth(&self) -> i32 {
        SHADES * (self.ticks.len() as i32 - 1)
    }

    /// 1 for the first shade above 0 dB, −1 for the first below, and so outwards.
    pub fn shade(&self, deviation: f64) -> i32 {
        let size = deviation.abs();
        let step =
            self.ticks.partition_point(|tick| *tick < size).clamp(1, self.ticks.len() - 1) - 1;
        let share = (size - self.ticks[step]) / (self.ticks[step + 1] - self.ticks[step]);
        let within = ((share * f64::from(SHADES)).ceil() as i32).clamp(1, SHADES);
        (SHADES * step as i32 + within) * if deviation < 0.0 { -1 } else { 1 }
    }

    pub fn colour(&self, shade: i32) -> RGBColor {
        diverging(f64::from(shade) / f64::from(self.depth()))
    }

    /// The bar, from `left` to the canvas's edge and from `top` to `bottom`.
    pub fn draw(&self, canvas: &mut Canvas, left: f64, [top, bottom]: [f64; 2]) {
        let (depth, right, middle) = (self.depth(), left + 12.0, (top + bottom) / 2.0);
        let y = |edge: i32| middle + (top - middle) * f64::from(edge) / f64::from(depth);
        for shade in (1..=depth).flat_map(|rank| [rank, -rank]) {
            let [a, b] = [y(shade - shade.signum()), y(depth * shade.signum())];
            canvas.tiles(&[[(left, a.min(b)), (right, a.max(b))]], self.colour(shade));
        }
        let outline = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
        canvas.line(&outline, Pen::DATUM.with_width(0.6));
        for (edge, label) in self.labels() {
            canvas.line(&[(right, y(edge)), (right + 3.0, y(edge))], Pen::DATUM);
            canvas.text(&label, (right + 5.0, y(edge)), Font::BODY);
        }
        let title = "Deviation, 20 log |k_c| (dB)";
        canvas.upright_text(title, (canvas.width - 12.0, middle), Font::BODY);
    }

    /// The width of the bar with its lettering.
    pub fn width(&self) -> f64 {
        41.0 + self.labels().map(|(_, label)| Font::BODY.width(&label)).fold(0.0, f64::max).ceil()
    }

    /// Each tick's place, in shades from 0 dB, and its text.
    fn labels(&self) -> impl Iterator<Item = (i32, String)> {
        let both = |(tick, step): (&f64, i32)| {
            [(SHADES * step, format!("+{}", number(*tick))), (-SHADES * step, number(-tick))]
        };
        self.ticks.iter().zip(0..).skip(1).flat_map(both).chain([(0, "0".to_owned())])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_are_even_for_a_good_design_and_widen_for_a_resonance() {
        assert_eq!(ColourScale::reaching(2.38).ticks, [0.0, 0.5, 1.0, 1.5, 2.0, 2.5]);
        let wide = ColourScale::reaching(97.5);
        assert_eq!(wide.ticks, [0.0, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0]);
        let shades = [0.0, -0.15, 1.0, 1.5, -97.5, 300.0].map(|level| wide.shade(level));
        assert_eq!(shades, [1, -2, 10, 13, -40, 40]);
    }
}
