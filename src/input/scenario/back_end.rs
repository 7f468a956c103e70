//! The `filter` and `adc` blocks.

use super::place::Place;
use super::quantity::{BITS, CORNER, FULL_SCALE, SAMPLE_RATE};
use crate::error::Result;
use crate::receiver::{Adc, Filter};
use crate::run::keys;
use crate::units::{self, hertz};

const HIGHEST_ORDER: usize = 16;

pub(super) fn filter(place: &Place, keys: &keys::Filter) -> Result<Filter> {
    let order =
        place.read("order", &keys.order, |place, text| place.count(text, 1, HIGHEST_ORDER))?;
    let order = order.map_or(Filter::NONE.order, |order| order as i32);
    let highpass = place.optional("highpass", &keys.highpass, CORNER)?;
    match (highpass, place.optional("lowpass", &keys.lowpass, CORNER)?) {
        (None, None) => Err(place.fault("a filter needs `highpass`, `lowpass` or both")),
        (Some(low), Some(high)) if low >= high => Err(place.fault(format!(
            "`highpass`, {}, is not under `lowpass`, {}, so nothing passes; swap them",
            hertz(low),
            hertz(high),
        ))),
        (highpass, lowpass) => Ok(Filter { highpass, lowpass, order }),
    }
}

/// The ADC behind that many `arms`. It must be able to record all of `band`.
pub(super) fn adc(place: &Place, keys: &keys::Adc, arms: u32, [_, top]: [f64; 2]) -> Result<Adc> {
    let full_scale = place.required("full_scale", &keys.full_scale, FULL_SCALE, "2.5 V")?;
    let bits = place.read("bits", &keys.bits, |place, text| {
        units::parse_bits(text, BITS).map_err(|why| place.fault(why))
    })?;
    let bits = bits.ok_or_else(|| place.missing("bits", "14"))?;
    let rate = place.required("rate", &keys.rate, SAMPLE_RATE, "250 kHz")?;
    if top > rate / 2.0 {
        return Err(place.key("rate").fault(format!(
            "the band reaches {}, above half this rate, where signals alias; sample at {} or more, or lower the `band`",
            hertz(top),
            hertz(2.0 * top),
        )));
    }
    Ok(Adc { full_scale, bits, rate, arms })
}
