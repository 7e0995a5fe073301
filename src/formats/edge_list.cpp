#include "formats/edge_list.hpp"

#include "formats/list_scan.hpp"
#include "formats/text.hpp"

namespace gdi::formats {

class ListReader::State {
public:
    Input input;
    ListPlan plan;
    std::optional<ListScan> scan;
    Summary summary;
};

ListReader::ListReader() = default;
ListReader::ListReader(ListReader&&) noexcept = default;
ListReader& ListReader::operator=(ListReader&&) noexcept = default;
ListReader::~ListReader() = default;

Status ListReader::open(const std::string& path, const ListOptions& options, const Team& team) {
    GDI_TRY(check_delimiter(options.delimiter));
    state_ = std::make_unique<State>();
    GDI_TRY(state_->input.open(path, {options.encoding}, team));
    GDI_TRY(plan_list(state_->input, options, state_->plan));
    // GraphReader reads these, whose rows alone do not tell which vertices there are.
    if (state_->plan.matrix || state_->plan.bipartite) {
        return error(GDI_ERROR_FILE_FORMAT, "{}: this is {}, not a plain edge list", state_->input.name(),
                     state_->plan.matrix ? "a Matrix Market file" : "a bipartite graph that numbers each side from 1");
    }
    state_->input.read_once();
    state_->scan.emplace(state_->input, state_->plan, options);
    return {};
}

const ListLayout& ListReader::layout() const {
    return state_->plan.layout;
}

std::span<const ListRow> ListReader::next() {
    return state_->scan->next();
}

Status ListReader::finish() {
    return state_->scan->finish(state_->summary);
}

const Summary& ListReader::summary() const {
    return state_->summary;
}

}  // namespace gdi::formats
