// Shows on standard error how long work is going: as a bar on a terminal, and otherwise as a line now and then.
//
//     {
//         Progress progress(communicator.rank());
//         progress.meter().begin("counting");
//         ...
//     }
//     print(results);
//
// A thread of rank 0 does the showing, so the time runs on while the work is silent. Nothing else may be printed while
// a Progress lives. Its end takes the bar away.
#pragma once

#include <memory>

#include "base/meter.hpp"
#include "base/status.hpp"
#include "fabric/rank.hpp"

namespace gdi::command {

class Progress {
public:
    // Local. It may begin with a stage of unknown length.
    explicit Progress(Rank rank, std::string_view stage = {});
    ~Progress();

    // It lasts as long as this object.
    Meter meter() const { return Meter(display_.get()); }

private:
    std::unique_ptr<Meter::Display> display_;
};

// Fails with kWrongUsage unless GDI_PROGRESS makes sense.
Status check_progress_setting();

}  // namespace gdi::command
