// Creating and evaluating shapes, against the host's evaluator and the reference values.
#include <iostream>

#include "check.hpp"
#include "models.hpp"

namespace {

bool near(Vec a, Vec b) { return norm(a - b) <= 1e-12; }

Net with_weights(Net net) {
    for (size_t i = 0; i < net.points.size(); ++i) net.weights.push_back(1 + 0.2 * static_cast<double>(i % 3));
    return net;
}

// The reference values come as lists of numbers, each led by its length.
size_t read_count() {
    size_t count = 0;
    CHECK(static_cast<bool>(std::cin >> count));
    return count;
}

std::vector<double> read_list() {
    std::vector<double> numbers(read_count());
    for (double &number : numbers) CHECK(static_cast<bool>(std::cin >> number));
    return numbers;
}

// The basis borrows `params`.
OsculantBasis read_basis(std::vector<double> &params) {
    const auto family = static_cast<uint32_t>(read_count()), degree = static_cast<uint32_t>(read_count());
    params = read_list();
    return {family, degree, params.data(), params.size()};
}

// Positions agree to 1e-12 of the shape's size, and each derivative to 1e-9 of its largest.
void check_blocks(const std::vector<Vec> &found, size_t count, double size) {
    for (size_t block = 0; block < found.size() / count; ++block) {
        const auto numbers = read_list();
        CHECK(numbers.size() == 3 * count);
        auto expected = [&](size_t i) { return Vec{numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]}; };
        double largest = 0;
        for (size_t i = 0; i < count; ++i) largest = std::max(largest, norm(expected(i)));
        const double tolerance = block == 0 ? 1e-12 * size : 1e-9 * largest;
        for (size_t i = 0; i < count; ++i) CHECK(norm(found[block * count + i] - expected(i)) <= tolerance);
    }
}

}  // namespace

TEST(curves_agree_with_the_hosts_evaluator) {
    const Net cubic = net_of(outline().curves()[0]);
    const auto t = parameters(20);
    for (const Net &net : {cubic, with_weights(cubic)}) {
        const Curve curve = make_curve(net);
        CHECK(net_of(curve) == net);
        const auto found = evaluate(curve, t, 2);
        for (size_t i = 0; i < t.size(); ++i) {
            const Jet jet = plain_jet(net, t[i]);
            CHECK(near(found[i], jet.s) && near(found[t.size() + i], jet.su) && near(found[2 * t.size() + i], jet.suu));
        }
        CHECK(found[0] == net.points.front() && found[t.size() - 1] == net.points.back());
    }
}

TEST(patches_and_their_meshes_agree_with_the_hosts_evaluator) {
    const Net bicubic = net_of(roof().surfaces()[1]);
    const auto t = parameters(10);
    for (const Net &net : {bicubic, with_weights(bicubic)}) {
        const Surface surface = make_surface(net);
        CHECK(net_of(surface) == net);
        const Mesh mesh = mesh_of(surface, t);
        for (size_t i = 0; i < t.size() * t.size(); ++i) {
            const double u = t[i / t.size()], v = t[i % t.size()];
            const Jet jet = plain_jet(net, u, v);
            const std::vector<Vec> expected{jet.s, jet.su, jet.sv, jet.suu, jet.suv, jet.svv};
            CHECK(std::equal(expected.begin(), expected.end(), evaluate(surface, {u, v}, 2).begin(), near));
            CHECK(near(mesh.positions[i], jet.s) && near(mesh.normals[i], unit(cross(jet.su, jet.sv))));
        }
    }
}

TEST(every_family_meets_its_reference_values) {
    const size_t curve_count = read_count(), surface_count = read_count();
    CHECK(curve_count > 0 && surface_count > 0);
    std::vector<double> u_params, v_params;
    for (size_t i = 0; i < curve_count; ++i) {
        const OsculantBasis basis = read_basis(u_params);
        const size_t dim = read_count();
        const auto points = read_list(), t = read_list();
        const Curve curve = make_curve({basis, dim, points.size() / dim, points.data(), nullptr});
        check_blocks(evaluate(curve, t, 3), t.size(), size_of<Curve>({curve}));
    }
    for (size_t i = 0; i < surface_count; ++i) {
        const OsculantBasis u = read_basis(u_params), v = read_basis(v_params);
        const size_t rows = read_count(), columns = read_count();
        const auto points = read_list(), uv = read_list();
        const Surface surface = make_surface({u, v, rows, columns, points.data(), nullptr});
        check_blocks(evaluate(surface, uv, 2), uv.size() / 2, size_of<Surface>({surface}));
    }
    CHECK((std::cin >> std::ws).eof());
}
