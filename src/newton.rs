//! Newton's method, kept within a bracket.

/// Where a function rises through zero, between `low` and `high`. `at` gives its value and slope. A step that would
/// leave the bracket tries its end, and after that halves it. So if the function keeps one sign, the answer is an end.
/// It stops with the first step that `is_short` for the place it starts from.
#[inline(always)]
pub(crate) fn rising_root(
    [mut low, mut high]: [f64; 2],
    mut t: f64,
    mut at: impl FnMut(f64) -> [f64; 2],
    is_short: impl Fn(f64, f64) -> bool,
) -> f64 {
    let mut is_tried = [false; 2];
    for _ in 0..100 {
        let [value, slope] = at(t);
        (low, high) = if value < 0.0 { (t, high) } else { (low, t) };
        is_tried[usize::from(value >= 0.0)] = true;
        let newton = t - value / slope;
        let next = match slope > 0.0 {
            true if (low..=high).contains(&newton) => newton,
            true if newton < low && !is_tried[0] => low,
            true if newton > high && !is_tried[1] => high,
            _ => low.midpoint(high),
        };
        if value == 0.0 || next == t {
            break;
        } else if next == newton && is_short(t, (next - t).abs()) {
            return next;
        }
        t = next;
    }
    t
}
