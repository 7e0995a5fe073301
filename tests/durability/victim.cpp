// The job that kill_test.py kills: victim DIRECTORY NOTES ROUND verify|each-commit|periodic
//
// It recovers the ledger, verifies it against what earlier jobs acknowledged in NOTES, and works until it dies. Each
// note is one write, which outlives the process.
#include <fcntl.h>

#include <fstream>

#include "durability/folder.hpp"
#include "durability/ledger.hpp"
#include "fabric/native/descriptor.hpp"

namespace gdi::testing {
namespace {

class Victim {
public:
    Victim(collectives::Communicator& communicator, const char* notes)
        : communicator_(communicator), notes_path_(notes), notes_(open(notes, O_WRONLY | O_APPEND | O_CLOEXEC)) {}

    void run(const char* directory, const std::string& round, std::string_view mode) {
        note(fmt::format("pid {}", getpid()));
        enter("recovery");
        const DatabaseOptions options{.memory_size = 64U << 20,
                                      .folder = durability::folder_at(directory),
                                      .access = mode == "verify" ? Access::read : Access::write,
                                      .syncs_periodically = mode == "periodic"};
        must(Database::create(communicator_, options, database_));
        enter("verification");
        verify();
        if (mode == "verify") return must(database_->close());
        must(ledger::prepare(*database_));
        // Not for ever, should the test itself be killed.
        for (int cycle = 0; cycle < 2000; ++cycle) work(fmt::format("{}-{}", round, cycle));
        must(database_->close());
    }

private:
    void note(const std::string& line) const {
        const std::string whole = line + '\n';
        if (write(notes_.get(), whole.data(), whole.size()) < 0)
            throw Failure(error(GDI_ERROR_IO, "cannot take notes"));
    }
    void enter(const char* phase) {
        communicator_.barrier();
        if (communicator_.rank() == Rank{0}) note(fmt::format("phase {}", phase));
    }
    void acknowledge(const std::string& token, const Status& status) const {
        must(status);
        note("ack " + token + " .");
    }

    void verify() {
        const Image image = take_image(*database_);
        ledger::Tokens acknowledged;
        std::ifstream notes(notes_path_);
        for (std::string line; std::getline(notes, line);) {
            if (line.starts_with("ack ") && line.ends_with(" ."))
                acknowledged.insert(line.substr(4, line.find(' ', 4) - 4));
        }
        must(communicator_.agree(communicator_.rank() == Rank{0} ? ledger::verify(image, acknowledged) : Status()));
    }

    void transfers(const std::string& name) {
        enter("commit");
        Random dice(hash_bytes(text_bytes(name), number(communicator_.rank())));
        for (int i = 0; i < 20; ++i) {
            const std::string token = fmt::format("{}-{}-{}", name, number(communicator_.rank()), i);
            acknowledge(token, ledger::transfer(*database_, token, dice));
        }
    }

    void work(const std::string& name) {
        transfers(name + "a");
        enter("checkpoint");
        must(database_->checkpoint());
        transfers(name + "b");
        enter("catalog");
        acknowledge(name + "-label", ledger::declare(*database_, name + "-label"));
        enter("import");
        acknowledge(name + "-ring", ledger::import_ring(*database_, name + "-ring"));
    }

    collectives::Communicator& communicator_;
    const char* notes_path_;
    fabric::Descriptor notes_;
    std::unique_ptr<Database> database_;
};

}  // namespace
}  // namespace gdi::testing

int main(int argc, char** argv) try {
    if (argc != 5) return 2;
    const auto job = gdi::fabric::Job::start(gdi::fabric::JobOptions::from_environment());
    gdi::collectives::Communicator communicator(*job);
    gdi::testing::Victim(communicator, argv[2]).run(argv[1], argv[3], argv[4]);
    return 0;
} catch (const gdi::Failure& failure) {
    fmt::print(stderr, "{}\n", failure.what());
    return 1;
}
