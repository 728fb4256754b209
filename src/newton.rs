//! Newton's method, kept within a bracket.

/// Where a function rises through zero, between `low` and `high`. `at` gives its value and slope. A step that would
/// leave the bracket halves it instead. It ends with the first step that `is_short` for the place it starts from.
#[inline(always)]
pub(crate) fn rising_root(
    [mut low, mut high]: [f64; 2],
    mut t: f64,
    mut at: impl FnMut(f64) -> [f64; 2],
    is_short: impl Fn(f64, f64) -> bool,
) -> f64 {
    for _ in 0..100 {
        let [value, slope] = at(t);
        (low, high) = if value < 0.0 { (t, high) } else { (low, t) };
        let newton = t - value / slope;
        let next = if slope > 0.0 && (low..=high).contains(&newton) { newton } else { low.midpoint(high) };
        if value == 0.0 || next == t {
            break;
        } else if next == newton && is_short(t, (next - t).abs()) {
            return next;
        }
        t = next;
    }
    t
}
