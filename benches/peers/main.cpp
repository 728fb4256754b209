// The peer benchmark. `run` builds it. It fails if results disagree; a ratio that misses its aim is only marked.
#include <algorithm>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

void evaluation();
void families();
void queries();
void smoothing();
void growth();
void fills();
void corners();

int main(int count, char **arguments) {
    const std::vector<std::pair<std::string, void (*)()>> parts{
        {"evaluation", evaluation}, {"families", families}, {"queries", queries}, {"smoothing", smoothing},
        {"growth", growth}, {"fills", fills}, {"corners", corners}};
    std::vector<std::string> asked(arguments + 1, arguments + count);
    if (asked.empty()) {
        for (const auto &part : parts) asked.push_back(part.first);
    }
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    for (const std::string &name : asked) {
        const auto part = std::find_if(parts.begin(), parts.end(), [&](auto &known) { return known.first == name; });
        try {
            if (part == parts.end()) throw std::invalid_argument("the benchmark has no such part");
            part->second();
        } catch (const std::exception &failure) {
            std::fprintf(stderr, "%s: %s\n", name.c_str(), failure.what());
            return 1;
        }
    }
}
