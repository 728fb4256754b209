// How time and memory grow with the model, with the joints found and not listed.
#include <malloc.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>

#include "models.hpp"

namespace {

struct Cost {
    double seconds, megabytes;
};

// A figure of the kernel's on this process's memory.
double megabytes(const std::string &field) {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);) {
        if (line.rfind(field, 0) == 0) return std::stod(line.substr(field.size())) * 1024 / 1e6;
    }
    throw std::runtime_error("/proc/self/status has no " + field);
}

// Runs work that returns its time. A process of its own gives it a peak of its own, which includes the input.
Cost cost_of(const std::function<double()> &work) {
    int ends[2];
    require(pipe(ends) == 0, "no pipe could be made");
    malloc_trim(0);
    Cost cost{};
    const pid_t child = fork();
    if (child == 0) {
        try {
            const double before = megabytes("VmRSS:");
            cost = {work(), megabytes("VmHWM:") - before};
            _exit(write(ends[1], &cost, sizeof cost) != sizeof cost);
        } catch (const std::exception &failure) {
            std::fprintf(stderr, "%s\n", failure.what());
            _exit(1);
        }
    }
    close(ends[1]);
    const bool answered = read(ends[0], &cost, sizeof cost) == sizeof cost;
    close(ends[0]);
    require(child > 0 && waitpid(child, nullptr, 0) == child && answered, "a run failed");
    return cost;
}

template <class Export, class Pieces>
double seconds_to_smooth(Export function, const Pieces &pieces, uint32_t target, size_t joints) {
    size_t reached = 0;
    const double seconds = seconds_for([&] { reached = summary_of(run_on(function, pieces, options_for(target))).reached; });
    if (reached != joints) std::printf("%s\n", shortfall(reached, joints).c_str());
    return seconds;
}

double chain(size_t count) { return seconds_to_smooth(osculant_smooth_curves, kinked_chain(count), OSCULANT_G2, count - 1); }

double sheet(size_t rows, size_t columns) {
    const size_t seams = 2 * rows * columns - rows - columns;
    return seconds_to_smooth(osculant_smooth_surfaces, kinked_sheet(rows, columns), OSCULANT_G1, seams);
}

// The best of up to three rounds, as many as start within half a minute.
std::array<Cost, 2> compare(const std::array<std::function<double()>, 2> &sizes) {
    std::array<Cost, 2> best{{{INFINITY, 0}, {INFINITY, 0}}};
    double spent = 0;
    for (int round = 0; round < 3 && spent < 30; ++round) {
        for (size_t size = 0; size < 2; ++size) {
            const Cost cost = cost_of(sizes[size]);
            best[size] = {std::min(best[size].seconds, cost.seconds), std::max(best[size].megabytes, cost.megabytes)};
            spent += cost.seconds;
        }
    }
    return best;
}

void row(const char *name, double small, double large, double limit, bool fits = true) {
    std::printf("%-46s %9.2f %9.2f %9.1fx %9.0fx%s\n", name, small, large, large / small, limit,
                verdict(fits && large <= limit * small));
}

}  // namespace

void growth() {
    std::printf("\n%-46s %9s %9s %10s %10s\n", "Growth, to ten times the pieces", "small", "large", "ratio", "limit");
    const auto chains = compare({[] { return chain(100'000); }, [] { return chain(1'000'000); }});
    row("G2 chain of 100,000 cubics, s", chains[0].seconds, chains[1].seconds, 12);
    // The small chain's figure also holds the freed blocks, of up to 32 MB, that glibc keeps.
    row("  its peak memory, MB (at most 1,000)", chains[0].megabytes, chains[1].megabytes, 12, chains[1].megabytes <= 1000);
    const auto sheets = compare({[] { return sheet(25, 40); }, [] { return sheet(80, 125); }});
    row("G1 network of 1,000 bicubics, s", sheets[0].seconds, sheets[1].seconds, 20);
    row("  its peak memory, MB (at most 700)", sheets[0].megabytes, sheets[1].megabytes, 15, sheets[1].megabytes <= 700);
}
