// How long work says how far it has come. The default meter tells nobody.
//
// Ranks go through the same stages at about the same pace, so only rank 0 needs a meter, and reports its own share.
#pragma once

#include <cstdint>
#include <string_view>

namespace gdi {

class Meter {
public:
    class Display {
    public:
        virtual ~Display() = default;
        virtual void begin(std::string_view stage, uint64_t total) = 0;
        virtual void reach(uint64_t done) = 0;
    };

    Meter() = default;
    // The display must outlive every copy.
    explicit Meter(Display* display) : display_(display) {}

    // As in "reading edges.txt". A total of 0 is unknown.
    void begin(std::string_view stage, uint64_t total = 0) const {
        if (display_ != nullptr) display_->begin(stage, total);
    }
    // In the units of the total. It costs no more than a call and a store.
    void reach(uint64_t done) const {
        if (display_ != nullptr) display_->reach(done);
    }

private:
    Display* display_ = nullptr;
};

}  // namespace gdi
