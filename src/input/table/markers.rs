//! Numbers that loggers write for "no value".

/// Values within this factor of each other count as a column that has levelled off.
const LEVEL: f64 = 1.05;

/// Whether a number is a marker in any column. Instruments write 9.9e37 for an overload.
pub(crate) fn is_marker(value: f64) -> bool {
    const MARKERS: [f64; 8] =
        [-999.0, -999.9, -999.99, -9999.0, -9999.9, -9999.99, -99999.0, -999999.0];
    value.abs() >= 1e30 || MARKERS.contains(&value)
}

/// Whether a number is `least` or more, and all nines: 9999, 999.9.
pub(crate) fn is_nines(value: f64, least: f64) -> bool {
    value >= least && value.to_string().bytes().all(|byte| matches!(byte, b'9' | b'.'))
}

/// Removes nines from a column, unless they are within a factor `step` of the values beside them.
pub(crate) fn drop_nines(values: &mut [Option<f64>], least: f64, step: f64) {
    let marked: Vec<bool> = values.iter().map(|v| v.is_some_and(|v| is_nines(v, least))).collect();
    let ordinary: Vec<(usize, f64)> = (0..values.len())
        .filter(|&at| !marked[at])
        .filter_map(|at| Some((at, values[at]?.abs())))
        .collect();
    for at in (0..values.len()).filter(|&at| marked[at]) {
        // A true value repeats only where its column has levelled off.
        let repeats = at > 0 && marked[at - 1] || marked.get(at + 1) == Some(&true);
        let next = ordinary.partition_point(|(other, _)| *other < at);
        let beside = ordinary[next.saturating_sub(1)..].iter().take(next.min(1) + 1);
        let (low, high) = beside.fold((f64::MAX, 0.0_f64), |(l, h), (_, v)| (l.min(*v), h.max(*v)));
        let credible = if repeats { high / LEVEL..=low * LEVEL } else { low / step..=high * step };
        values[at] = values[at].filter(|value| high > 0.0 && credible.contains(value));
    }
}
