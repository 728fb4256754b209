// The example in docs/opencascade.md, which CMake copies out of the page.
#include <osculant_occt.hpp>

#include "check.hpp"
#include "models.hpp"

TEST(the_manuals_example_runs) {
    const TopoDS_Shape shape = sewn(kinked_pair(), 1e-6);
#include "manual_example.inc"
    CHECK(report.seams.size() == 1 && report.seams[0].outcome == osculant::occt::Outcome::reached);
    CHECK(!smoothed.IsSame(shape));
}
