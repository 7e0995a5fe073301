#include "checkers/dependencies.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace gdi::checkers {

std::string Dependencies::find_cycle(Dependency last) const {
    enum class State : uint8_t { unseen, on_path, done };
    std::vector<State> states(arcs_.size());
    std::vector<Visit> path;
    const auto enter = [&](size_t node) {
        if (states[node] != State::unseen) return;
        states[node] = State::on_path;
        path.push_back({node, 0});
    };
    for (size_t root = 0; root < transactions_; ++root) {
        for (enter(root); !path.empty();) {
            Visit& visit = path.back();
            if (visit.arcs_taken == arcs_[visit.node].size()) {
                states[visit.node] = State::done;
                path.pop_back();
            } else if (const Arc arc = arcs_[visit.node][visit.arcs_taken++]; arc.kind <= last) {
                if (states[arc.to] == State::on_path) return describe(path, arc.to);
                enter(arc.to);
            }
        }
    }
    return {};
}

std::string Dependencies::describe(const std::vector<Visit>& path, size_t start) const {
    constexpr std::array kNames{"ww", "wr", "rw", "rt"};
    std::string text;
    for (auto visit = std::ranges::find(path, start, &Visit::node); visit != path.end(); ++visit) {
        if (visit->node >= transactions_) continue;
        const Dependency kind = arcs_[visit->node][visit->arcs_taken - 1].kind;
        text += fmt::format("T{} -{}-> ", visit->node, kNames.at(static_cast<size_t>(kind)));
    }
    return text + text.substr(0, text.find(' '));
}

}  // namespace gdi::checkers
