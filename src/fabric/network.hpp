// A job's use of a provider: the endpoint, the traffic over it, and the thread that answers while the caller is away.
#pragma once

#include "fabric/courier.hpp"
#include "fabric/transport.hpp"

namespace gdi::fabric {

class Network {
public:
    // Collective. Opens the provider that `options` names, or the best one, and tests it. All ranks return the same.
    static Status open(Job& job, const JobOptions& options, std::unique_ptr<Network>& network);
    Network(Job& job, const JobOptions& options, const Profile& profile, std::unique_ptr<Endpoint> endpoint);

    const Profile& profile() const { return link_.profile(); }
    Link& link() { return link_; }
    Transport& transport() { return transport_; }
    Courier& courier() { return courier_; }

    void stop_progress() { progress_.reset(); }
    // Keeps a window of a failed job until the endpoint closes, since a transfer into it may be under way.
    void retire(std::unique_ptr<Segment> segment, Link::Region region);

private:
    Status allocate();
    Status connect(std::span<const Buffer> records);
    Status self_test();
    Status test_rank(Rank rank);
    void run_progress(Background& thread);

    Job& job_;
    Duration timeout_;
    Link link_;
    Transport transport_;
    Courier courier_;
    std::vector<Link::Region> retired_regions_;
    std::unique_ptr<Background> progress_;
};

}  // namespace gdi::fabric
