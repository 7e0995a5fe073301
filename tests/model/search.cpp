// The only file that includes RapidCheck, which takes long to compile.
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include "model/program.hpp"

namespace gdi::model {
namespace {

constexpr int kMostCommands = 300;
// Shrinking stops after so many more runs.
constexpr int kMostShrinks = 1000;

// Each program favours some kinds and lacks others, which reaches states that an even mixture would not.
std::vector<uint32_t> weighted_kinds(rc::Random& random) {
    std::vector<uint32_t> kinds;
    for (uint32_t kind = 0; kind < command_kinds().size(); ++kind) {
        constexpr std::array<size_t, 6> kFactors{0, 1, 1, 1, 1, 3};
        kinds.insert(kinds.end(), command_kinds()[kind].weight * kFactors[random.next() % kFactors.size()] + 1, kind);
    }
    return kinds;
}

// Without one half, one quarter, and so on down to one command. RapidCheck's own removeChunks tries every range, which
// takes too many runs for a long program.
rc::Seq<Program> shorter_programs(const Program& program) {
    using Cut = std::pair<ptrdiff_t, ptrdiff_t>;
    const ptrdiff_t size = std::ssize(program.commands);
    std::vector<Cut> cuts;
    for (ptrdiff_t length = (size + 1) / 2; length > 0; length /= 2) {
        for (ptrdiff_t end = size; end > 0; end -= length) cuts.emplace_back(std::max<ptrdiff_t>(end - length, 0), end);
    }
    return rc::seq::map(rc::seq::fromContainer(std::move(cuts)), [program](const Cut& cut) {
        Program shorter = program;
        shorter.commands.erase(shorter.commands.begin() + cut.first, shorter.commands.begin() + cut.second);
        return shorter;
    });
}

rc::Shrinkable<Program> random_program(rc::Random random, int size) {
    const auto next = [&] { return static_cast<uint32_t>(random.next()); };
    Program program{next(), {}};
    for (uint32_t kind = 0; kind < command_kinds().size(); ++kind) {
        for (uint32_t i = 0; i < command_kinds()[kind].at_start; ++i) program.commands.push_back({kind, next()});
    }
    const std::vector<uint32_t> kinds = weighted_kinds(random);
    for (int i = 0; i < size; ++i) program.commands.push_back({kinds[next() % kinds.size()], next()});
    return rc::shrinkable::shrinkRecur(std::move(program), &shorter_programs);
}

}  // namespace

std::optional<Program> find_failing_program(uint64_t seed, int cases,
                                            const std::function<bool(const Program&)>& fails) {
    const rc::Gen<Program> programs([](const rc::Random& random, int size) { return random_program(random, size); });
    std::optional<Program> smallest;
    int shrinks = 0;
    const auto property = [&] {
        const Program program = *programs;
        if ((smallest && ++shrinks > kMostShrinks) || !fails(program)) return true;
        smallest = program;
        return false;
    };
    rc::detail::TestParams params;
    params.seed = seed;
    params.maxSuccess = cases;
    params.maxSize = kMostCommands;
    rc::detail::TestListenerAdapter silence;
    const rc::detail::TestResult result =
        rc::detail::checkProperty(rc::detail::toProperty(property), {}, params, silence, {});
    // RapidCheck takes an exception for a failure of the property.
    if (!smallest && !result.is<rc::detail::SuccessResult>()) throw std::runtime_error("the search itself failed");
    return smallest;
}

}  // namespace gdi::model
