// Filling a hole with one trimmed face. A part of osculant.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0
#pragma once

#include "faces.hpp"

namespace osculant {

// OsculantFillSide describes each. A side runs along its curve, or else its trim, or else a border of its surface.
struct FillSide {
    std::optional<Surface> surface{};
    Side side = Side::u_min;
    std::optional<Curve> trim{}, curve{};
    // None: the options' target, unless the side is a crease or has no neighbour.
    Target target = Target::none;
    // Reversed if the neighbour lies to the right of the trim or the curve, seen from where Su x Sv points.
    Alignment alignment = Alignment::unknown;
};

// There is a joint and a trim for each side, in the order given. The fill lies to the left of a trim, unless its joint's
// alignment is reversed.
struct Fill : Analysis {
    Surface surface;
    std::vector<Curve> trims;
};

// A side that falls short is no error: ask the result.
[[nodiscard]] inline Fill fill(Span<FillSide> sides, const Options &options = Options::for_fills()) {
    if (options.joints) throw Error(Status::invalid_argument, "joints cannot be listed: give a side its own target");
    std::vector<OsculantFillSide> c;
    for (const FillSide &side : sides) {
        c.push_back({sizeof(OsculantFillSide), side.surface ? side.surface->get() : nullptr, detail::to_c(side.trim),
                     detail::to_c(side.curve), uint32_t(side.side), uint32_t(side.target), uint32_t(side.alignment)});
    }
    const auto made = detail::Request(options, 3).send_with(osculant_options_init_fill, osculant_fill, c.data(), c.size(),
                                                            sizeof(OsculantFillSide));
    Result<Curve> trims = detail::read<Curve>(made.get(), c.size());
    return {{std::move(trims.joints), trims.summary},
            Surface(detail::get<OsculantSurface *>(osculant_result_surface, made.get(), size_t(0))),
            std::move(trims.pieces)};
}

}  // namespace osculant
