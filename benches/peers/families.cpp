// Each shape-parameter family beside the Bezier piece that it lowers to.
#include <cstdio>

#include "shapes.hpp"
#include "timing.hpp"

namespace {

// Times `evaluate(shape, out)` on both forms.
template <class Shape, class Evaluate>
void row(const std::string &name, const Shape &own, const Shape &lowered, Evaluate evaluate) {
    // One buffer for both, since where it lies can change the time by more than the aim allows.
    Numbers out(BATCH * 3);
    const auto times = race({[&] { evaluate(own.get(), out); }, [&] { evaluate(lowered.get(), out); }});
    const Numbers expected = out;
    evaluate(own.get(), out);
    require_agreement(name, out, expected, 1e-12);
    const double scale = 1e9 / BATCH, ratio = times[0] / times[1];
    std::printf("%-38s %7.2f %7.2f %6.2fx   1.1x%s\n", name.c_str(), times[1] * scale, times[0] * scale, ratio,
                verdict(ratio <= 1.1));
}

void family(const std::string &name, uint32_t number, uint32_t degree, const Numbers &params) {
    const OsculantBasis basis{number, degree, params.data(), params.size()};
    const Numbers t = spaced(BATCH), uv = random_numbers(2 * BATCH, 0, 1, 2);

    const Curve curve = make_curve(basis, random_spline(degree, 1, false).points);
    OsculantCurve *lowered_curve;
    call(osculant_export_curve, curve.get(), 32, 0.0, 0, &lowered_curve, nullptr);
    row(name + " curve", curve, Curve(lowered_curve, osculant_curve_free), [&](auto *shape, Numbers &out) {
        call(osculant_curve_eval, shape, t.data(), BATCH, 0, out.data(), out.size());
    });

    const Surface patch = make_patch(basis, basis, random_numbers(3 * (degree + 1) * (degree + 1), -1, 1, 3));
    const OsculantSurface *handle = patch.get();
    OsculantSurface *lowered_patch;
    call(osculant_export_surfaces, &handle, 1, 32, 0.0, 0, &lowered_patch, nullptr);
    row(name + " patch", patch, Surface(lowered_patch, osculant_surface_free), [&](auto *shape, Numbers &out) {
        call(osculant_surface_eval, shape, uv.data(), BATCH, 0, out.data(), out.size());
    });
}

}  // namespace

void families() {
    std::printf("\n%-38s %7s %7s %7s %6s\n", "Families, ns a point", "Bezier", "family", "ratio", "limit");
    family("Q-Bezier", OSCULANT_FAMILY_Q_BEZIER, 3, {0.5, -1, 0.3});
    family("Bezier-like", OSCULANT_FAMILY_BEZIER_LIKE, 3, {0.6});
    family("C-Bezier", OSCULANT_FAMILY_C_BEZIER, 3, {1, 1.5, 0.7});
    family("Adjustable", OSCULANT_FAMILY_ADJUSTABLE, 4, {2, 1, 0.6});
}
