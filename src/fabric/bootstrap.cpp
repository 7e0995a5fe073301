#include "fabric/bootstrap.hpp"

#include <charconv>
#include <cstdlib>
#include <optional>

#include "fabric/lone_bootstrap.hpp"
#include "fabric/pmix_client.hpp"

namespace gdi::fabric {
namespace {

std::optional<uint32_t> launcher_number(const char* variable) {
    const char* text = std::getenv(variable);
    if (text == nullptr) return std::nullopt;
    uint32_t value = 0;
    const char* end = text + std::strlen(text);
    const auto [stop, trouble] = std::from_chars(text, end, value);
    return trouble == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

// A batch script and the shell of salloc see SLURM_NTASKS too, but run once. They have no step, or a reserved number.
uint32_t tasks_in_slurm_step() {
    constexpr uint32_t kFirstReservedStep = 0xFFFFFFF0;
    const bool in_step = launcher_number("SLURM_STEP_ID").value_or(kFirstReservedStep) < kFirstReservedStep ||
                         launcher_number("SLURM_PROCID").value_or(0) > 0;
    if (!in_step) return 1;
    return launcher_number("SLURM_STEP_NUM_TASKS").value_or(launcher_number("SLURM_NTASKS").value_or(1));
}

}  // namespace

bool under_launcher() {
    return std::getenv("PMIX_NAMESPACE") != nullptr && std::getenv("PMIX_RANK") != nullptr;
}

Rank launched_rank() {
    if (under_launcher()) return Rank{launcher_number("PMIX_RANK").value_or(0)};
    return Rank{tasks_in_slurm_step() > 1 ? launcher_number("SLURM_PROCID").value_or(0) : 0};
}

Status check_launcher() {
    const uint32_t tasks = tasks_in_slurm_step();
    if (under_launcher() || tasks <= 1) return {};
    return error(GDI_ERROR_STATE,
                 "srun started {} tasks without PMIx, so they cannot find each other; use srun --mpi=pmix", tasks);
}

std::unique_ptr<Bootstrap> join_launcher() {
    if (Status status = check_launcher(); status.failed()) throw Failure(std::move(status));
    if (under_launcher()) return join_pmix_job();
    return std::make_unique<LoneBootstrap>();
}

}  // namespace gdi::fabric
