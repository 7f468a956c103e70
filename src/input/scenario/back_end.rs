//! The `filter` and `adc` blocks.

use super::field::Field;
use super::keys;
use super::quantity::{BITS, CORNER, FULL_SCALE, SAMPLE_RATE};
use crate::error::Result;
use crate::receiver::{Adc, Filter};
use crate::units::hertz;

const HIGHEST_ORDER: usize = 16;

pub(super) fn filter(field: &Field) -> Result<Filter> {
    let keys = field.keys(&keys::FILTER)?;
    let order = keys.read("order", |field| field.count(1, HIGHEST_ORDER))?;
    let order = order.map_or(Filter::NONE.order, |order| order as i32);
    match (keys.quantity("highpass", CORNER)?, keys.quantity("lowpass", CORNER)?) {
        (None, None) => Err(field.fault("a filter needs `highpass`, `lowpass` or both")),
        (Some(low), Some(high)) if low >= high => Err(field.fault(format!(
            "`highpass`, {}, is not under `lowpass`, {}, so nothing passes; swap them",
            hertz(low),
            hertz(high),
        ))),
        (highpass, lowpass) => Ok(Filter { highpass, lowpass, order }),
    }
}

/// The ADC behind that many `arms`. It must be able to record all of `band`.
pub(super) fn adc(field: &Field, arms: u32, [_, top]: [f64; 2]) -> Result<Adc> {
    let keys = field.keys(&keys::ADC)?;
    let full_scale = keys.require("full_scale", "2.5 V")?.quantity(FULL_SCALE)?;
    let bits = keys.require("bits", "14")?.quantity(BITS)?;
    let stated = keys.require("rate", "250 kHz")?;
    let rate = stated.quantity(SAMPLE_RATE)?;
    if top > rate / 2.0 {
        return Err(stated.fault(format!(
            "the band reaches {}, above half this rate, where signals alias; sample at {} or more, or lower the `band`",
            hertz(top),
            hertz(2.0 * top),
        )));
    }
    Ok(Adc { full_scale, bits, rate, arms })
}
