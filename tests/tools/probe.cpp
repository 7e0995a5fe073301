// The gdi command's skeleton and launcher, with subcommands that do whatever a test needs.
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "base/hash.hpp"
#include "fabric/bootstrap.hpp"
#include "fabric/window.hpp"
#include "subcommand.hpp"

namespace gdi::command {
namespace {

void print_line(const std::string& line) {
    std::puts(line.c_str());
    std::fflush(stdout);
}

// Differs by rank and round, and is empty for rank 0 in round 0.
Buffer contribution(uint32_t rank, uint32_t round, uint32_t unit) {
    Buffer bytes(size_t{rank + round} * unit);
    Random random(uint64_t{rank} << 32 | round);
    for (std::byte& byte : bytes) byte = static_cast<std::byte>(random.next());
    return bytes;
}

class ExchangeProbe final : public Subcommand {
public:
    Description describe() const override { return {"exchange", "Swap bytes and check them", "gdi exchange -n 2"}; }

    void declare(Flags& flags) override {
        flags.option("--rounds", "N", rounds_, "Exchanges to make");
        flags.option("--unit", "BYTES", unit_, "By how much the sizes differ");
        flags.option("--victim", "RANK", victim_, "The rank to which something happens");
        flags.option("--fate", "FATE", fate_, "What happens").one_of({"kill", "quit", "error", "throw", "alarm"});
        flags.option("--before", "ROUND", before_, "When; without it, before joining");
        flags.option("--delay", "MICROSECONDS", delay_, "From then until the alarm");
    }

    Status run(const CommonFlags& /*common*/) override {
        if (!before_) GDI_TRY(meet_fate());
        for (uint32_t round = 0; round < rounds_; ++round) {
            const auto job = fabric::join_launcher();
            if (before_ == round) GDI_TRY(meet_fate());
            const std::vector<Buffer> all = job->exchange(contribution(number(job->rank()), round, unit_));
            if (all.size() != job->size()) return error(GDI_ERROR_INTERN, "{} contributions", all.size());
            for (uint32_t rank = 0; rank < job->size(); ++rank) {
                if (all[rank] != contribution(rank, round, unit_)) return error(GDI_ERROR_INTERN, "garbled bytes");
            }
        }
        const auto job = fabric::join_launcher();
        print_line(fmt::format("{} of {}", number(job->rank()), job->size()));
        return {};
    }

private:
    Status meet_fate() const {
        if (victim_ != number(fabric::launched_rank())) return {};
        if (fate_ == "kill") std::raise(SIGKILL);
        if (fate_ == "quit") _exit(0);
        if (fate_ == "throw") throw std::bad_alloc();
        if (fate_ == "error") return error(GDI_ERROR_IO, "the disk is on fire");
        ualarm(delay_, 0);
        return {};
    }

    uint32_t rounds_ = 3;
    uint32_t unit_ = 10;
    std::optional<uint32_t> victim_;
    std::string fate_ = "kill";
    std::optional<uint32_t> before_;
    uint32_t delay_ = 1;
};

class FailProbe final : public Subcommand {
public:
    Description describe() const override { return {"fail", "Fail on every rank", "gdi fail --throw"}; }
    void declare(Flags& flags) override { flags.toggle("--throw", throws_, "Throw in place of returning"); }
    Status run(const CommonFlags& /*common*/) override {
        fabric::join_launcher()->exchange({});
        Status status = error(GDI_ERROR_NO_SUCH_FILE, "nothing works");
        if (throws_) throw Failure(status);
        return status;
    }

private:
    bool throws_ = false;
};

// Prints a line for each rank: its host, the provider, and how it reaches each rank, as in "n1 tcp mmff".
class RoutesProbe final : public Subcommand {
public:
    Description describe() const override { return {"routes", "Show what is mapped", "gdi routes -n 2"}; }
    void declare(Flags& flags) override { flags.toggle("--stay", stays_, "Then wait until the job fails"); }

    Status run(const CommonFlags& /*common*/) override {
        const auto job = fabric::Job::start(fabric::JobOptions::from_environment());
        std::unique_ptr<fabric::Window> window;
        GDI_TRY(fabric::Window::create(*job, job->bootstrap(), sizeof(uint64_t), window));
        window->put_word(job->rank(), 0, number(job->rank()) + 1);
        job->await();
        job->bootstrap().exchange({});

        std::array<char, 256> host = {};
        gethostname(host.data(), host.size() - 1);
        std::string line = fmt::format("{} {} ", host.data(), job->provider());
        for (uint32_t rank = 0; rank < job->size(); ++rank) {
            const uint64_t before = job->counters().operations;
            uint64_t word = 0;
            window->get_word(Rank{rank}, 0, word);
            job->await();
            const char route = job->counters().operations == before ? 'm' : 'f';
            line += word == rank + 1 ? route : '?';
        }
        for (const Buffer& theirs : job->bootstrap().exchange(text_bytes(line))) {
            if (job->rank() == Rank{0}) print_line(std::string(as_text(theirs)));
        }
        if (stays_) job->sleep(std::chrono::minutes(5));
        return {};
    }

private:
    bool stays_ = false;
};

class FlagsProbe final : public Subcommand {
public:
    Description describe() const override { return {"show flags", "Print what was parsed", "gdi show flags a.txt"}; }

    void declare(Flags& flags) override {
        flags.argument("GRAPH", graph_, "The first argument");
        flags.argument("MORE", more_, "The others").required(false);
        flags.option("-e,--edges", "FILE", edges_, "A list");
        flags.option("--iterations", "N", iterations_, "A count");
        flags.option("--damping", "D", damping_, "A fraction").between(0, 1);
        flags.toggle("--undirected", undirected_, "A toggle");
    }

    Status check() override {
        return undirected_ && iterations_ == 0 ? error(kWrongUsage, "those flags do not go together") : Status();
    }

    Status run(const CommonFlags& common) override {
        const char* provider = std::getenv("GDI_PROVIDER");
        std::string text =
            fmt::format("graph={}\niterations={}\ndamping={}\nundirected={}\njson={}\nprovider={}", graph_, iterations_,
                        damping_, undirected_, common.json, provider ? provider : "");
        for (const std::string& word : more_) text += "\nmore=" + word;
        for (const std::string& file : edges_) text += "\nedges=" + file;
        if (fabric::launched_rank() == Rank{0}) print_line(text);
        return {};
    }

private:
    std::string graph_;
    std::vector<std::string> more_;
    std::vector<std::string> edges_;
    uint64_t iterations_ = 20;
    double damping_ = 0.85;
    bool undirected_ = false;
};

}  // namespace
}  // namespace gdi::command

int main(int argc, char** argv) {
    gdi::command::Subcommands subcommands;
    subcommands.push_back(std::make_unique<gdi::command::ExchangeProbe>());
    subcommands.push_back(std::make_unique<gdi::command::FailProbe>());
    subcommands.push_back(std::make_unique<gdi::command::FlagsProbe>());
    subcommands.push_back(std::make_unique<gdi::command::RoutesProbe>());
    return gdi::command::run_command(subcommands, argc, argv);
}
