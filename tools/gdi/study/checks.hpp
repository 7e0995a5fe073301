// Whether a provider keeps the promises of fabric/window.hpp, on which transactions rest.
#pragma once

#include "study/bench.hpp"
#include "study/pairing.hpp"
#include "study/record.hpp"

namespace gdi::study {

inline constexpr uint64_t kCheckWindowSize = uint64_t{128} << 10;

// The operations under test. A test puts faulty ones in their place.
class Subject {
public:
    // The pairing has a fresh window of kCheckWindowSize.
    explicit Subject(Pairing& pairing) : pairing_(pairing) {}
    virtual ~Subject() = default;

    Pairing& pairing() const { return pairing_; }

    virtual void get(Rank rank, uint64_t offset, MutableBytes into) { pairing_.window().get(rank, offset, into); }
    virtual void put(Rank rank, uint64_t offset, Bytes from) { pairing_.window().put(rank, offset, from); }
    virtual void fetch_add(Rank rank, uint64_t offset, uint64_t addend, uint64_t& previous) {
        pairing_.window().fetch_add(rank, offset, addend, previous);
    }
    virtual void compare_swap(Rank rank, uint64_t offset, uint64_t expected, uint64_t desired, uint64_t& previous) {
        pairing_.window().compare_swap(rank, offset, expected, desired, previous);
    }
    virtual void await() { pairing_.job().await(); }
    // A moment of the application's own work, in which it serves nobody.
    virtual void compute() {}

private:
    Pairing& pairing_;
};

// Each is collective, runs once on a window, for about `length`, and gives the same result on every rank.

// All ranks add to one word and compete for a lock in another, their owner included.
Check check_atomicity(Subject& subject, fabric::Duration length);
// Once a put has been awaited, its target finds the bytes in its own memory.
Check check_delivery(Subject& subject, fabric::Duration length);
// Gets race with puts. They may tear, which is counted, but not within an aligned word.
Check check_torn_reads(Subject& subject, fabric::Duration length);
// Operations complete while their target computes. It gives them `patience` more than `length`.
Check check_progress(Subject& subject, fabric::Duration length, fabric::Duration patience);

// All four, in `seconds` together.
void check_fabric(collectives::Communicator& communicator, double seconds, std::vector<Check>& checks,
                  const StepListener& begin_step);

}  // namespace gdi::study
